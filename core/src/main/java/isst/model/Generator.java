package isst.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Computes generated quantities from a draw, such as predictions. It needs no vector module, and
 * has no part in sampling.
 *
 * @param inputs the columns of a draw that the function takes, in order
 * @param columns the names of what it returns
 * @param scalars those of the columns that are not elements of arrays
 * @param labels by column, for the elements that have labels
 */
public record Generator(
    List<String> inputs,
    List<String> columns,
    Set<String> scalars,
    Map<String, String> labels,
    List<Prediction> predictions,
    BiFunction<double[], Randomness, double[]> function) {
  /**
   * A generated array that predicts a column of the data.
   *
   * @param first the place of its first element among the generator's columns
   * @param observed the data, with NaN where a value is missing
   */
  public record Prediction(String data, int first, double[] observed) {}
}
