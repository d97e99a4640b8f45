package isst.external;

import isst.client.Gathering;
import isst.client.Launch;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Batch;
import isst.model.ForwardingEvaluator;
import isst.model.Trait;
import isst.model.expression.CoordinateValues;
import isst.model.expression.ExpressionModel;
import isst.simd.LaneArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Evaluates V from a Python function, and leaves U as it is. It skips walkers whose values have
 * overflowed. If the function returns no gradient, forward differences are used.
 */
final class PythonEvaluator extends ForwardingEvaluator {
  /** The most numbers in one call, unless a single batch's positions are more. */
  private static final int MAX_NUMBERS = 1_000_000;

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

  /** The coordinates whose differences fit in one call. */
  private final int block;

  private boolean gaveGradient;
  private long differences;

  /** The last finite energy, which tells the precision that the next will probably have. */
  private double lastEnergy = Math.PI;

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
    block = Math.max(1, Math.min(dimension, MAX_NUMBERS / Batch.WIDEST / dimension));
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
    // The differences go in the same call as the values, with steps for the expected precision.
    double expected = lastEnergy;
    int early = steps.isUsed() ? block : 0;
    double[] points = rowsOf(seen, lanes);
    double[] reply = call(join(points, movedRows(batch, lanes, 0, early, lane -> expected)));
    int rows = lanes.length * (1 + early);
    readEnergies(reply, lanes, batch);
    gaveGradient = reply.length > rows;
    if (gaveGradient) {
      for (int i = 0; i < points.length; i++) {
        slopes.set(i % dimension, lanes[i / dimension], sign * reply[rows + i]);
      }
      values.writeGradient(slopes, batch);
      return;
    }
    boolean wasExpected =
        IntStream.of(lanes)
            .mapToDouble(lane -> batch.energy[lane])
            .allMatch(
                energy -> !Double.isFinite(energy) || DifferenceSteps.agree(energy, expected));
    int done = wasExpected ? early : 0;
    writeSlopes(Arrays.copyOfRange(reply, lanes.length, rows), lanes, 0, done, batch);
    for (int from = done; from < dimension; from += block) {
      int to = Math.min(dimension, from + block);
      double[] moves = movedRows(batch, lanes, from, to, lane -> batch.energy[lane]);
      writeSlopes(call(moves), lanes, from, to, batch);
    }
    differences += (long) lanes.length * dimension;
  }

  @Override
  public long differences() {
    return differences;
  }

  private void readEnergies(double[] reply, int[] lanes, Batch batch) {
    for (int i = 0; i < lanes.length; i++) {
      batch.energy[lanes[i]] = sign * reply[i];
      lastEnergy = Double.isFinite(reply[i]) ? reply[i] : lastEnergy;
      if (Double.isNaN(reply[i])) {
        throw undefinedAt(values.at(batch).lane(lanes[i]));
      }
    }
  }

  private double[] rowsOf(LaneArray seen, int[] lanes) {
    double[] rows = new double[lanes.length * dimension];
    Arrays.setAll(rows, i -> seen.get(i % dimension, lanes[i / dimension]));
    return rows;
  }

  /**
   * Returns each walker's row after a step along each coordinate in [from, to). Steps are taken in
   * the unbounded coordinates, so no value leaves its bounds.
   */
  private double[] movedRows(
      Batch batch, int[] lanes, int from, int to, IntToDoubleFunction energy) {
    LaneArray there = new LaneArray(moved.position);
    int length = lanes.length * dimension;
    double[] rows = new double[(to - from) * length];
    for (int k = from; k < to; k++) {
      double longest = steps.longest(this::energyAt)[k];
      there.setRows(0, batch.position);
      for (int lane : lanes) {
        double x = there.get(k, lane);
        there.set(k, lane, x + DifferenceSteps.at(x, energy.applyAsDouble(lane), longest));
      }
      System.arraycopy(rowsOf(values.at(moved), lanes), 0, rows, (k - from) * length, length);
    }
    return rows;
  }

  /** Writes the forward differences, given the function's values at the {@link #movedRows}. */
  private void writeSlopes(double[] reply, int[] lanes, int from, int to, Batch batch) {
    LaneArray here = new LaneArray(batch.position);
    LaneArray gradient = new LaneArray(batch.gradient);
    for (int k = from; k < to; k++) {
      double longest = steps.longest(this::energyAt)[k];
      for (int i = 0; i < lanes.length; i++) {
        double energy = batch.energy[lanes[i]];
        double step = DifferenceSteps.at(here.get(k, lanes[i]), energy, longest);
        double slope = (sign * reply[(k - from) * lanes.length + i] - energy) / step;
        gradient.set(k, lanes[i], Double.isFinite(slope) ? slope : 0);
      }
    }
  }

  /** Returns the function's values at some rows, followed by any gradients. */
  private double[] call(double[] rows) {
    return Gathering.ask(rows, this::callWithAll);
  }

  private List<double[]> callWithAll(List<double[]> requests) {
    if (requests.size() > 1
        && requests.stream().mapToLong(rows -> rows.length).sum() > MAX_NUMBERS) {
      int half = requests.size() / 2;
      List<double[]> replies = new ArrayList<>(callWithAll(requests.subList(0, half)));
      replies.addAll(callWithAll(requests.subList(half, requests.size())));
      return replies;
    }
    double[] all = requests.stream().flatMapToDouble(Arrays::stream).toArray();
    int count = all.length / dimension;
    double[] reply = session.ask(0, count, all, count, count + all.length);
    int perRow = reply.length > count ? dimension : 0;
    List<double[]> replies = new ArrayList<>();
    int first = 0;
    for (double[] request : requests) {
      int end = first + request.length / dimension;
      replies.add(
          join(
              Arrays.copyOfRange(reply, first, end),
              Arrays.copyOfRange(reply, count + first * perRow, count + end * perRow)));
      first = end;
    }
    return replies;
  }

  /** Returns the row that the function is given at a position. */
  double[] rowAt(double[] position) {
    moved.fill(position);
    return values.at(moved).lane(0);
  }

  /** This joins no gathering, since other threads may be waiting for the steps that it serves. */
  double energyAt(double[] position) {
    return sign * callWithAll(Collections.singletonList(rowAt(position))).get(0)[0];
  }

  private static double[] join(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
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
