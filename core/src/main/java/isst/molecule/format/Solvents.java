package isst.molecule.format;

import java.util.Arrays;

/** Recognises water and ions by mass and charge, since their names vary. */
final class Solvents {
  /** The masses of H₂O and D₂O, in amu. Repartitioning and virtual sites do not change them. */
  private static final double WATER = 18.015;

  private static final double HEAVY_WATER = 20.028;
  private static final double MASS_TOLERANCE = 0.1;

  /** The smallest charge of an ion, in e. Some force fields scale ionic charges to about 0.75. */
  private static final double MIN_ION_CHARGE = 0.5;

  private Solvents() {}

  /** Whether a molecule with these masses and charges is a water, of any number of sites. */
  static boolean isWater(double[] masses, double[] charges) {
    double mass = Arrays.stream(masses).sum();
    return Arrays.stream(masses).filter(each -> each > 0).count() == 3
        && Math.min(Math.abs(mass - WATER), Math.abs(mass - HEAVY_WATER)) < MASS_TOLERANCE
        && !isIon(Arrays.stream(charges).sum());
  }

  /** Whether an atom with no bonds and this charge is an ion. */
  static boolean isIon(double charge) {
    return Math.abs(charge) >= MIN_ION_CHARGE;
  }
}
