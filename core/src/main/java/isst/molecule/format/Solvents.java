package isst.molecule.format;

import java.util.Arrays;

/** Tells water and ions by what they are made of, since they go by many names. */
final class Solvents {
  /** In amu. Repartitioning and virtual sites leave these unchanged. */
  private static final double WATER = 18.015;

  private static final double HEAVY_WATER = 20.028;
  private static final double MASS_TOLERANCE = 0.1;

  /** Some force fields scale an ion's charge, to 0.75 or so. */
  private static final double LEAST_CHARGE = 0.5;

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
    return Math.abs(charge) >= LEAST_CHARGE;
  }
}
