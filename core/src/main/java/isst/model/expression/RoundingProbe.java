package isst.model.expression;

import isst.model.Randomness;
import isst.model.graph.ScalarProgram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Measures how much of an energy is rounding error, by evaluating it with random errors in the last
 * bit of each of the user's operations.
 *
 * @param inputs the columns of a draw that are the coordinates
 */
public record RoundingProbe(List<String> inputs, ScalarProgram energy) {
  private static final int EVALUATIONS = 4;

  /** The number of operations that {@link #errorAt} takes. */
  public long cost() {
    return EVALUATIONS * energy.cost();
  }

  /** Returns the range of the energies at some coordinates, which is ∞ if one is not finite. */
  public double errorAt(double[] coordinates, Randomness random) {
    double[] energies =
        DoubleStream.generate(() -> energy.at(coordinates, random)[0])
            .limit(EVALUATIONS)
            .sorted()
            .toArray();
    return Arrays.stream(energies).allMatch(Double::isFinite)
        ? energies[EVALUATIONS - 1] - energies[0]
        : Double.POSITIVE_INFINITY;
  }
}
