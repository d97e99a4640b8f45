package isst.model.custom;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Advice;
import isst.model.DifferentiableObservable;
import isst.model.Evaluator;
import isst.model.GuardedEvaluator;
import isst.model.Lazy;
import isst.model.Model;
import isst.model.Observable;
import isst.model.ObservableNames;
import isst.model.PriorTail;
import isst.model.Randomness;
import isst.model.Trait;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Adapts a user's {@link Potential} or {@link LanePotential} to the {@link Model} interface. */
public final class CustomModel implements Model {
  private final Supplier<? extends Potential> factory;
  private final SortedMap<String, String> unknownKeys;

  /**
   * The instance that gives metadata and starting positions. Synchronise on it to call it. Each
   * evaluator has an instance of its own.
   */
  private final Potential prototype;

  private final double[] masses;
  private final List<Observable> observables;
  private final boolean hasUntemperedTerm;
  private final Lazy<OptionalInt> improper;
  private final Lazy<PriorTail> tail = new Lazy<>(this::measureTail);

  /**
   * Creates a model from a factory, which must return a new instance on each call.
   *
   * @throws InputException if the dimension, a mass or an observable's name is not allowed
   */
  public CustomModel(Supplier<? extends Potential> factory) {
    this(factory, factory.get(), new Parameters(Map.of()));
  }

  private CustomModel(Supplier<? extends Potential> factory, Potential prototype, Parameters read) {
    this.factory = factory;
    this.prototype = prototype;
    improper = new Lazy<>(() -> ImproperPrior.coordinateOf(factory.get()));
    unknownKeys = Collections.unmodifiableSortedMap(read.unknownKeys());
    try {
      masses = massesOf(prototype);
      observables = observablesOf(prototype);
      hasUntemperedTerm = PotentialEvaluator.hasUntemperedTerm(prototype);
    } catch (Throwable thrown) {
      throw PotentialClass.failure(prototype, "cannot be used", thrown);
    }
  }

  /**
   * Loads a class by name. The caller should then report any {@link #unknownKeys}.
   *
   * @param settings the class's own keys, for its {@link Parameters}
   * @throws InputException if the class is missing or unsuitable, or its constructor throws
   */
  public static CustomModel load(
      String className, Map<String, Object> settings, ClassLoader loader) {
    PotentialClass type = new PotentialClass(className, loader);
    Parameters first = new Parameters(settings);
    return new CustomModel(
        () -> type.instantiate(new Parameters(settings)), type.instantiate(first), first);
  }

  /**
   * The configuration keys that the class's constructor never read, with dots in nested keys. Each
   * maps to a hint such as " Did you mean 'x'?", or to "".
   */
  public SortedMap<String, String> unknownKeys() {
    return unknownKeys;
  }

  private static double[] massesOf(Potential potential) {
    int dimension = potential.dimension();
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new InputException(
          "dimension() must be from 1 to " + MAX_DIMENSION + ", not " + dimension + ".");
    }
    double[] masses = IntStream.range(0, dimension).mapToDouble(potential::mass).toArray();
    for (int i = 0; i < dimension; i++) {
      if (!(masses[i] > 0 && Double.isFinite(masses[i]))) {
        throw new InputException(
            "mass(" + i + ") must be positive and finite, not " + masses[i] + ".");
      }
    }
    return masses;
  }

  private static List<Observable> observablesOf(Potential potential) {
    List<String> names = potential.observables();
    if (names == null || names.stream().anyMatch(Objects::isNull)) {
      throw new InputException("observables() must not be null, or hold null.");
    }
    ObservableNames claimed = new ObservableNames();
    names.forEach(name -> claimed.claim("observables()", name));
    if (!names.isEmpty()
        && !PotentialEvaluator.overrides(potential, "observe", double[].class, double[].class)) {
      throw new InputException("it names observables, but has no observe method.");
    }
    return names.stream().map(Observable::new).toList();
  }

  @Override
  public int dimension() {
    return masses.length;
  }

  @Override
  public void start(double[] position, Randomness random) {
    Arrays.fill(position, 0);
    synchronized (prototype) {
      try {
        prototype.start(position, new RandomAdapter(random));
      } catch (Throwable thrown) {
        throw PotentialClass.failure(prototype, "failed in start", thrown);
      }
    }
  }

  @Override
  public Evaluator newEvaluator() {
    Potential potential = factory.get();
    if (potential.dimension() != dimension()) {
      throw new InputException(
          "instances of " + Text.quote(potential.getClass().getName()) + " differ in dimension.");
    }
    PotentialEvaluator function = new PotentialEvaluator(potential, observables.size());
    return hasUntemperedTerm
        ? new GuardedEvaluator(this, tail.get(), function::evaluatePrior, function)
        : function;
  }

  private PriorTail measureTail() {
    Potential potential = factory.get();
    return PriorTail.of(
        this,
        position -> {
          try {
            return ImproperPrior.untempered(potential, position);
          } catch (Throwable thrown) {
            throw PotentialClass.failure(potential, "failed to give an energy", thrown);
          }
        });
  }

  /**
   * Returns the energy V, the untempered energy U and the observables at each position. All but U
   * are NaN where the prior is zero, since the class is not called there. Returns an empty array if
   * this JVM cannot run the class.
   */
  public double[] valuesAt(List<double[]> positions) {
    try {
      double zero = hasUntemperedTerm ? tail.get().zero() : Double.POSITIVE_INFINITY;
      synchronized (prototype) {
        return positions.stream().flatMapToDouble(position -> valuesAt(position, zero)).toArray();
      }
    } catch (RuntimeException | LinkageError e) {
      // A Spark driver may lack the vector module or a native library. If the class is really
      // faulty, the tasks will report it.
      return new double[0];
    }
  }

  private DoubleStream valuesAt(double[] position, double zero) {
    double untempered = prototype.untempered(position.clone(), new double[dimension()]);
    double energy = Double.NaN;
    double[] observed = new double[observables.size()];
    if (ImproperPrior.untempered(prototype, position.clone()) < zero) {
      energy = prototype.energy(position.clone(), new double[dimension()]);
      prototype.observe(position.clone(), observed);
    } else {
      Arrays.fill(observed, Double.NaN);
    }
    return DoubleStream.concat(DoubleStream.of(energy, untempered), Arrays.stream(observed));
  }

  @Override
  public double[] masses() {
    return masses.clone();
  }

  @Override
  public List<Observable> observables() {
    return observables;
  }

  @Override
  public Optional<DifferentiableObservable> differentiable(int observable) {
    double[] start = new double[dimension()];
    start(start, Randomness.fixed());
    return PotentialVariable.exists(factory.get(), observable, start)
        ? Optional.of(
            new DifferentiableObservable(() -> new PotentialVariable(factory.get(), observable)))
        : Optional.empty();
  }

  @Override
  public Advice advice() {
    return Advice.of(Trait.SCALAR, Trait.HAND_WRITTEN_GRADIENT);
  }

  @Override
  public boolean hasUntemperedTerm() {
    return hasUntemperedTerm;
  }

  @Override
  public Optional<double[]> periods() {
    return PotentialEvaluator.overrides(prototype, "wrap", double[].class)
        ? Optional.empty()
        : Optional.of(
            DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(dimension()).toArray());
  }

  @Override
  public Optional<String> improperCoordinate() {
    return improper.get().stream().mapToObj(this::coordinateName).findFirst();
  }

  @Override
  public String coordinateName(int index) {
    synchronized (prototype) {
      return prototype.coordinateName(index);
    }
  }

  private record RandomAdapter(Randomness source) implements Potential.RandomSource {
    @Override
    public double uniform() {
      return source.uniform();
    }

    @Override
    public double normal() {
      return source.normal();
    }
  }
}
