package isst.molecule.system;

import isst.input.InputException;
import isst.model.Model.Measurement;
import isst.molecule.AtomNames;
import isst.molecule.Cell;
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
  /** Minimisation stops once no atom's force exceeds this, in kJ/mol/nm. */
  private static final double RELAXED_FORCE = 1000;

  /**
   * The largest force from which dynamics may start, in kJ/mol/nm. It is a few times a typical
   * thermal force.
   */
  private static final double MAX_START_FORCE = 10_000;

  private static final double MAX_MOVE = 0.01; // nm
  private static final double INITIAL_RATE = 1e-6; // nm per kJ/mol/nm
  private static final int MAX_STEPS = 2000;

  private Minimiser() {}

  /** Returns a relaxed position, or {@code start} itself if its forces are already small. */
  static double[] relax(ForceField field, double[] start) {
    double[] position = start;
    Measurement here = field.measure(position);
    double rate = INITIAL_RATE;
    for (int step = 0; step < MAX_STEPS && largestForce(here) > RELAXED_FORCE; step++) {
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
    if (!(largestForce(here) <= MAX_START_FORCE)) {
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
        moved, k -> position[k] - gradient[k] * Math.min(rate, MAX_MOVE / force(gradient, k / 3)));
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
    return Cell.point(gradient, atom).getNorm();
  }
}
