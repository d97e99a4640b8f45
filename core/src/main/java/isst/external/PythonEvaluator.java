package isst.external;

import isst.client.Launch;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Batch;
import isst.model.ForwardingEvaluator;
import isst.model.Trait;
import isst.model.expression.CoordinateValues;
import isst.model.expression.ExpressionModel;
import isst.simd.LaneArray;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Evaluates V from a Python function, and leaves U as it is. It skips walkers whose values have
 * overflowed. If the function returns no gradient, forward differences are used.
 */
final class PythonEvaluator extends ForwardingEvaluator {
  /** The maximum number of coordinates whose finite differences are sent in one message. */
  private static final int BLOCK = 32;

  private final ExpressionModel model;
  private final CoordinateValues values;
  private final ScriptSession session;
  private final Launch launch;
  private final DifferenceSteps steps;
  private final int dimension;

  /** The factor that converts the function's result to V: −1 for a log likelihood, otherwise 1. */
  private final double sign;

  private final LaneArray slopes;
  private final Batch moved;
  private boolean gaveGradient;

  PythonEvaluator(ExpressionModel model, Launch launch, DifferenceSteps steps) {
    super(model.newEvaluator());
    this.model = model;
    this.launch = launch;
    this.steps = steps;
    values = model.newValues();
    session = new ScriptSession(launch);
    dimension = model.dimension();
    sign = model.is(Trait.LIKELIHOOD) ? -1 : 1;
    slopes = new LaneArray(dimension);
    moved = new Batch(dimension);
  }

  /** Writes U and its gradient, which come from the formulas. */
  void evaluatePrior(Batch batch) {
    inner.evaluate(batch);
  }

  /** Whether the function gave a gradient when it was last called. */
  boolean gaveGradient() {
    return gaveGradient;
  }

  @Override
  public void evaluate(Batch batch) {
    LaneArray seen = values.at(batch);
    int[] lanes =
        IntStream.range(0, batch.walkers)
            .filter(lane -> Arrays.stream(seen.lane(lane)).allMatch(Double::isFinite))
            .toArray();
    Arrays.fill(batch.energy, 0, batch.walkers, Double.POSITIVE_INFINITY);
    if (lanes.length == 0) {
      return;
    }
    double[] points = new double[lanes.length * dimension];
    gather(seen, lanes, points, 0);
    double[] reply =
        session.ask(0, lanes.length, points, lanes.length, lanes.length + points.length);
    for (int i = 0; i < lanes.length; i++) {
      batch.energy[lanes[i]] = sign * reply[i];
      if (Double.isNaN(reply[i])) {
        throw undefinedAt(seen.lane(lanes[i]));
      }
    }
    gaveGradient = reply.length > lanes.length;
    if (gaveGradient) {
      for (int i = 0; i < points.length; i++) {
        slopes.set(i % dimension, lanes[i / dimension], sign * reply[lanes.length + i]);
      }
      values.writeGradient(slopes, batch);
    } else {
      for (int from = 0; from < dimension; from += BLOCK) {
        differentiate(batch, lanes, from, Math.min(dimension, from + BLOCK));
      }
    }
  }

  private void gather(LaneArray seen, int[] lanes, double[] points, int offset) {
    for (int i = 0; i < lanes.length * dimension; i++) {
      points[offset + i] = seen.get(i % dimension, lanes[i / dimension]);
    }
  }

  /**
   * Writes forward differences for the coordinates in [from, to), with one call of the function for
   * each. Steps are taken in the walkers' unbounded coordinates, so no value leaves its bounds.
   */
  private void differentiate(Batch batch, int[] lanes, int from, int to) {
    double[] longest = steps.longest(this::energyAt);
    LaneArray here = new LaneArray(batch.position);
    LaneArray there = new LaneArray(moved.position);
    double[] points = new double[(to - from) * lanes.length * dimension];
    for (int k = from; k < to; k++) {
      there.setRows(0, batch.position);
      for (int lane : lanes) {
        double x = here.get(k, lane);
        there.set(k, lane, x + DifferenceSteps.at(x, batch.energy[lane], longest[k]));
      }
      gather(values.at(moved), lanes, points, (k - from) * lanes.length * dimension);
    }
    double[] reply = session.ask(0, lanes.length, points, (to - from) * lanes.length);
    LaneArray gradient = new LaneArray(batch.gradient);
    for (int i = 0; i < reply.length; i++) {
      int k = from + i / lanes.length;
      int lane = lanes[i % lanes.length];
      double step = DifferenceSteps.at(here.get(k, lane), batch.energy[lane], longest[k]);
      double slope = (sign * reply[i] - batch.energy[lane]) / step;
      gradient.set(k, lane, Double.isFinite(slope) ? slope : 0);
    }
  }

  private double energyAt(double[] position) {
    moved.fill(position);
    double[] point = values.at(moved).lane(0);
    return sign * session.ask(0, 1, point, 1)[0];
  }

  private InputException undefinedAt(double[] point) {
    String place =
        IntStream.range(0, Math.min(dimension, 10))
            .mapToObj(k -> model.coordinateName(k) + " = " + Text.round(point[k], 6))
            .collect(Collectors.joining(", ", "", dimension > 10 ? ", ..." : ""));
    return new InputException(
        "%s returned NaN at %s. Where the density is zero, return %s, or keep walkers away with a prior, lower or upper."
            .formatted(launch.name(), place, sign > 0 ? "inf" : "-inf"));
  }

  @Override
  public void close() {
    session.close();
    super.close();
  }
}
