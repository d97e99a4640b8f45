package isst.molecule.system;

import isst.input.InputException;
import isst.model.Model.Measurement;
import isst.molecule.AtomNames;
import isst.molecule.force.ForceField;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Relieves strain by steepest descent. Each atom's step is capped and V never rises, so clashes
 * come apart gently and the structure stays in its basin.
 */
final class Minimiser {
  /** A structure is relaxed once no atom feels more than this, in kJ/mol/nm. */
  private static final double RELAXED_FORCE = 1000;

  /** Dynamics can still start from forces up to this, which are a few times thermal ones. */
  private static final double BEARABLE_FORCE = 10_000;

  private static final double LONGEST_MOVE = 0.01; // nm
  private static final double FIRST_RATE = 1e-6; // nm per kJ/mol/nm
  private static final int MOST_STEPS = 2000;

  private Minimiser() {}

  /** Returns a relaxed position, which is the given one if that is not strained. */
  static double[] relax(ForceField field, double[] start) {
    double[] position = start;
    Measurement here = field.measure(position);
    double rate = FIRST_RATE;
    for (int step = 0; step < MOST_STEPS && largestForce(here) > RELAXED_FORCE; step++) {
      double[] trial = descend(position, here.gradient(), rate);
      Measurement there = field.measure(trial);
      if (there.total() < here.total()) {
        position = trial;
        here = there;
        rate *= 1.2;
      } else {
        rate /= 2;
      }
    }
    if (!(largestForce(here) <= BEARABLE_FORCE)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "minimisation left a force of %.3g kJ/mol/nm on %s: check the coordinates and"
                  + " parameters around it",
              largestForce(here),
              AtomNames.describe(field.topology().atoms(), mostStrained(here.gradient()))));
    }
    return position;
  }

  private static double[] descend(double[] position, double[] gradient, double rate) {
    double[] moved = new double[position.length];
    Arrays.setAll(
        moved,
        k -> position[k] - gradient[k] * Math.min(rate, LONGEST_MOVE / force(gradient, k / 3)));
    return moved;
  }

  private static double largestForce(Measurement measurement) {
    return force(measurement.gradient(), mostStrained(measurement.gradient()));
  }

  private static int mostStrained(double[] gradient) {
    return IntStream.range(0, gradient.length / 3)
        .boxed()
        .max(Comparator.comparingDouble(atom -> force(gradient, atom)))
        .orElseThrow();
  }

  private static double force(double[] gradient, int atom) {
    double x = gradient[3 * atom];
    double y = gradient[3 * atom + 1];
    double z = gradient[3 * atom + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
