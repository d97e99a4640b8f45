package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Refuses an energy that jumps where a periodic coordinate wraps. Forces do not feel a jump, so the
 * samples would be wrong with nothing to show it.
 */
final class PeriodCheck {
  private static final int INTERVALS = 7;

  /** A jump passes if it is this small beside the variation, so that 3.14 will do for π. */
  private static final double SMALL_JUMP = 0.02;

  /** The most operations to spend on one formula. */
  private static final long BUDGET = 20_000_000;

  private final Graph graph;
  private final List<Coordinate> coordinates;

  /** A start, disturbed so that no symmetry hides a jump. */
  private final double[] point;

  PeriodCheck(Graph graph, List<Coordinate> coordinates) {
    this.graph = graph;
    this.coordinates = coordinates;
    Random random = new Random(1);
    Randomness draws = () -> (random.nextInt(1 << 30) + 0.5) / (1 << 30);
    point = new double[graph.inputs()];
    int index = 0;
    for (Coordinate coordinate : coordinates) {
      Coordinate.Range period = coordinate.period;
      for (int element = 0; element < coordinate.length(); element++) {
        point[index++] =
            period == null
                ? coordinate.start(element, draws) + draws.uniform() / 10
                : period.at(draws.uniform());
      }
    }
  }

  /** Tries the first element of each periodic coordinate, for as long as the budget lasts. */
  void check(Node energy, Formula formula) {
    long spent = 0;
    int index = 0;
    for (Coordinate coordinate : coordinates) {
      if (coordinate.period != null && !energy.isConstant() && spent < BUDGET) {
        spent += (INTERVALS + 1L) * energy.id;
        requireContinuous(profile(energy, index, coordinate.period), coordinate, formula);
      }
      index += coordinate.length();
    }
  }

  private double[] profile(Node energy, int index, Coordinate.Range period) {
    double[] moved = point.clone();
    double[] values = new double[INTERVALS + 1];
    for (int i = 0; i <= INTERVALS; i++) {
      moved[index] = period.at((double) i / INTERVALS);
      values[i] = graph.valueAt(energy, moved);
    }
    return values;
  }

  private static void requireContinuous(double[] profile, Coordinate coordinate, Formula formula) {
    double atLow = profile[0];
    double jump = Math.abs(profile[INTERVALS] - atLow);
    double variation = Arrays.stream(profile).map(v -> Math.abs(v - atLow)).max().orElseThrow();
    // A coordinate with little effect of its own still meets rounding, or a rounded π.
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
