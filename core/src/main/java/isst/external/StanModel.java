package isst.external;

import isst.client.Launch;
import isst.input.InputException;
import isst.model.Advice;
import isst.model.BareDensity;
import isst.model.Batch;
import isst.model.ColumnSplit;
import isst.model.Evaluator;
import isst.model.Lazy;
import isst.model.Model;
import isst.model.Observable;
import isst.model.ObservableNames;
import isst.model.Randomness;
import isst.model.Trait;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A Stan program on its unbounded scale, with V = −log p. Its observables are its parameters,
 * transformed parameters and generated quantities. The client is isst_stan.cpp.
 */
public final class StanModel implements Model {
  /** The client has the same list, and says what each reply holds. */
  private enum Request {
    DESCRIBE,
    EVALUATE,
    OBSERVE,
    EXPLAIN
  }

  private final List<String> coordinates;
  private final ColumnSplit columns;

  /** The columns of the transformed parameters and generated quantities. */
  private final Set<String> generated;

  /** Only an evaluator needs the executable, so a stored run can be read with no CmdStan. */
  private final Lazy<Launch> launch;

  private StanModel(
      StanProgram program, List<String> coordinates, List<String> columns, Set<String> generated) {
    this.coordinates = coordinates;
    columns.forEach(name -> ObservableNames.requireWellFormed(program.file(), name));
    this.columns = ColumnSplit.of(columns);
    this.generated = generated;
    launch = new Lazy<>(program::launch);
  }

  /** Runs a program on its data, and returns the names that {@link #of} needs. */
  public static String describe(StanProgram program) {
    try (ScriptSession session = new ScriptSession(program.launch())) {
      return session.askForText(Request.DESCRIBE.ordinal(), new double[0]);
    }
  }

  /** Returns the model to sample, and runs nothing. */
  public static BareDensity of(StanProgram program, String description, BareDensity.Tails tails) {
    List<List<String>> lines =
        description
            .lines()
            .map(line -> Arrays.stream(line.split(" ")).filter(name -> !name.isEmpty()).toList())
            .toList();
    if (lines.size() != 2 || lines.get(0).isEmpty() || lines.get(0).size() > MAX_DIMENSION) {
      throw new InputException(
          "%s: a program must have from 1 to %s parameters."
              .formatted(program.file(), MAX_DIMENSION));
    }
    List<String> columns = StanNames.columns(lines.get(1));
    Set<String> parameters =
        lines.get(0).stream().map(StanNames::variable).collect(Collectors.toSet());
    Set<String> generated =
        IntStream.range(0, columns.size())
            .filter(i -> !parameters.contains(StanNames.variable(lines.get(1).get(i))))
            .mapToObj(columns::get)
            .collect(Collectors.toSet());
    Model density = new StanModel(program, StanNames.columns(lines.get(0)), columns, generated);
    return new BareDensity(density, 0, new BitSet(), tails);
  }

  /**
   * Refuses a program that rejects a start, with Stan's reason.
   *
   * @param where the prefix for the error message
   */
  public void check(double[] start, String where) {
    if (!Double.isFinite(measure(start).total())) {
      try (ScriptSession session = new ScriptSession(launch.get())) {
        throw new InputException(
            "%s%s rejects every start that was tried. At the last:\n%s"
                .formatted(
                    where,
                    launch.get().name(),
                    session.askForText(Request.EXPLAIN.ordinal(), start).strip()));
      }
    }
  }

  @Override
  public int dimension() {
    return coordinates.size();
  }

  @Override
  public void start(double[] position, Randomness random) {
    Arrays.fill(position, 0);
  }

  @Override
  public List<Observable> observables() {
    return columns.observables().columns();
  }

  @Override
  public List<Observable> elements() {
    return columns.elements().columns();
  }

  @Override
  public boolean isGenerated(String column) {
    return generated.contains(column);
  }

  @Override
  public Optional<double[]> periods() {
    return Optional.of(
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(dimension()).toArray());
  }

  @Override
  public Advice advice() {
    return Advice.of(Trait.EXTERNAL, Trait.FAST_CLIENT, Trait.SCALAR);
  }

  @Override
  public String coordinateName(int index) {
    return coordinates.get(index);
  }

  @Override
  public Evaluator newEvaluator() {
    return new StanEvaluator();
  }

  private final class StanEvaluator implements Evaluator {
    private final ScriptSession session = new ScriptSession(launch.get());

    /** Every column of each walker, as last observed. */
    private double[] observed = new double[0];

    @Override
    public void evaluate(Batch batch) {
      double[] reply = ask(Request.EVALUATE, batch, 1 + batch.dimension);
      int next = 0;
      for (int lane = 0; lane < batch.walkers; lane++) {
        batch.energy[lane] = -reply[next++];
        for (int i = lane; i < batch.gradient.length; i += batch.width) {
          batch.gradient[i] = -reply[next++];
        }
      }
    }

    @Override
    public void observe(Batch batch, double[] values) {
      observed = ask(Request.OBSERVE, batch, columns.size());
      columns.observables().copy(observed, batch, values);
    }

    @Override
    public void observeElements(Batch batch, double[] values) {
      columns.elements().copy(observed, batch, values);
    }

    /** Sends all the walkers in one message. */
    private double[] ask(Request request, Batch batch, int numbersForEach) {
      double[] points = new double[batch.walkers * batch.dimension];
      for (int lane = 0; lane < batch.walkers; lane++) {
        for (int k = 0; k < batch.dimension; k++) {
          points[lane * batch.dimension + k] = batch.position[k * batch.width + lane];
        }
      }
      return session.ask(request.ordinal(), 0, points, batch.walkers * numbersForEach);
    }

    @Override
    public void close() {
      session.close();
    }
  }
}
