package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Randomness;
import isst.model.graph.Node;
import isst.model.graph.ScalarProgram;
import java.util.Arrays;
import java.util.List;

/**
 * Rejects an energy that is discontinuous where a periodic coordinate wraps. Forces do not reflect
 * such a jump, so the samples would be wrong with no visible sign.
 */
final class PeriodCheck {
  private static final int INTERVALS = 7;

  /**
   * The largest jump allowed, as a fraction of the energy's variation over one period. It is large
   * enough that a user may write 3.14 for π.
   */
  private static final double SMALL_JUMP = 0.02;

  /** The maximum number of operations to spend on checking one formula. */
  private static final long BUDGET = 20_000_000;

  private final List<Coordinate> coordinates;

  /** The position to test at: a start with random offsets, so that no symmetry hides a jump. */
  private final double[] point;

  PeriodCheck(int dimension, List<Coordinate> coordinates) {
    this.coordinates = coordinates;
    Randomness draws = Randomness.fixed();
    point = new double[dimension];
    int index = 0;
    for (Coordinate coordinate : coordinates) {
      Coordinate.Range period = coordinate.period;
      for (int element = 0; element < coordinate.length(); element++) {
        double start =
            period == null && coordinate.priorSpec.isEmpty() ? coordinate.start(element, draws) : 0;
        point[index++] = period == null ? start + draws.uniform() / 10 : period.at(draws.uniform());
      }
    }
  }

  /** Checks the first element of each periodic coordinate, until the operation budget runs out. */
  void check(Node energy, Formula formula) {
    if (energy.isConstant() || coordinates.stream().allMatch(c -> c.period == null)) {
      return;
    }
    ScalarProgram program = new ScalarProgram(List.of(energy));
    long spent = 0;
    int index = 0;
    for (Coordinate coordinate : coordinates) {
      if (coordinate.period != null && spent < BUDGET) {
        spent += (INTERVALS + 1L) * Math.max(energy.id(), program.cost());
        requireContinuous(profile(program, index, coordinate.period), coordinate, formula);
      }
      index += coordinate.length();
    }
  }

  private double[] profile(ScalarProgram energy, int index, Coordinate.Range period) {
    double[] moved = point.clone();
    double[] values = new double[INTERVALS + 1];
    for (int i = 0; i <= INTERVALS; i++) {
      moved[index] = period.at((double) i / INTERVALS);
      values[i] = energy.at(moved)[0];
    }
    return values;
  }

  private static void requireContinuous(double[] profile, Coordinate coordinate, Formula formula) {
    double atLow = profile[0];
    double jump = Math.abs(profile[INTERVALS] - atLow);
    double variation = Arrays.stream(profile).map(v -> Math.abs(v - atLow)).max().orElseThrow();
    // Add an absolute tolerance: if the energy barely depends on this coordinate, rounding or an
    // approximate π can exceed the relative one.
    double negligible = 1e-6 + 1e-12 * Math.abs(atLow);
    if (jump > SMALL_JUMP * variation + negligible) {
      throw new InputException(
          "%s: the formula jumps by %s between the two ends of the periodic range of %s (%s). Make it periodic, or correct the range."
              .formatted(
                  formula.label(),
                  Text.round(jump, 3),
                  Text.quote(coordinate.name),
                  coordinate.label));
    }
  }
}
