package isst.spark.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import isst.dynamics.Dynamics;
import isst.ensemble.Defaults;
import isst.ensemble.Experiment;
import isst.ensemble.Precision;
import isst.ensemble.Study;
import isst.estimate.Observation;
import isst.input.InputFiles;
import isst.input.Text;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Units;
import isst.molecule.system.MoleculeModel;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads one point's configuration. Points that share a system share its model. */
final class SetupReader {
  private final InputFiles files;
  private final Map<ConfigValue, SystemSettings> systems = new HashMap<>();

  SetupReader(InputFiles files) {
    this.files = files;
  }

  Setup read(Config config) {
    Section root = new Section(new Value("", config.root())).allow(Keys.TOP);
    Value given = root.get("system");
    SystemSettings system =
        systems.computeIfAbsent(given.raw(), raw -> SystemSettings.read(new Section(given), files));
    root.record("system", system.settings());
    Section temperingSection = root.section("tempering");
    Section dynamicsSection = root.section("dynamics").allow(Keys.DYNAMICS);
    Section run = root.section("run").allow(Keys.RUN);
    Section observe = root.section("observe").allow(Keys.OBSERVE);
    Model model = FormulaSettings.withFormulas(system.model(), observe);

    TemperingSettings tempering = new TemperingSettings(temperingSection, model.units());
    Dynamics dynamics = dynamics(dynamicsSection, system, tempering.ladder());
    Scheme scheme = tempering.scheme(dynamics, root.has("convergence"), files);
    int walkers =
        run.read("walkers", value -> value.intCount(1, Experiment.MAX_WALKERS), Defaults.WALKERS);
    long steps = run.read("steps", value -> value.count(1, Experiment.MAX_STEPS));
    long warmUp =
        run.read(
            "warm-up",
            value -> value.count(0, Experiment.MAX_STEPS),
            Defaults.warmUp(scheme.learning(), dynamics, walkers));
    long seed = seed(run);
    boolean atNodes =
        scheme.perLevel() || (tempering.isGeometric() && model.units() == Units.REDUCED);
    Observation observation = ObserveSettings.read(observe, model, scheme, atNodes, steps);
    boolean exact = observe.read("exact", Value::flag, false);
    if (exact && model.exact().isEmpty()) {
      throw observe.error("exact", "only the harmonic and Curie-Weiss systems are solved exactly.");
    }

    Optional<Section> samples = root.optionalSection("samples");
    Experiment experiment =
        new Experiment(
            model,
            scheme,
            dynamics,
            walkers,
            steps,
            warmUp,
            seed,
            observation,
            samples.map(section -> sampleEvery(section, model)).orElse(0L),
            root.optionalSection("convergence")
                .map(section -> study(section, model, scheme, walkers))
                .orElse(null),
            run.optionalSection("until")
                .map(until -> precision(until, model, observation))
                .orElse(null));
    Limits.check(experiment, root);
    Optional<MoleculeModel> molecule =
        samples.flatMap(section -> frames(section, system, experiment));
    return new Setup(experiment, system.model(), molecule, exact, root.resolved());
  }

  static long seed(Section run) {
    return run.read("seed", value -> value.count(Long.MIN_VALUE, Long.MAX_VALUE), Defaults.SEED);
  }

  private static Dynamics dynamics(Section section, SystemSettings system, Ladder ladder) {
    double timeStep =
        system.model().safeTimeStep().isPresent()
            ? section.read(
                "time-step", Value::positive, system.model().safeTimeStep().getAsDouble())
            : section.read("time-step", Value::positive);
    return new Dynamics(
        timeStep,
        section.read("friction", Value::nonNegative, Defaults.FRICTION),
        section.read("reference-beta", Value::positive, Defaults.referenceBeta(ladder)));
  }

  private static long sampleEvery(Section section, Model model) {
    section.allow("every", "frames");
    long every = section.read("every", value -> value.count(0, Experiment.MAX_STEPS));
    List<String> names =
        new ArrayList<>(List.of("walker", "step", "log_mixture", "level", "log_level_weight"));
    for (Observable column : Experiment.columnsOf(model)) {
      String name = column.name().toLowerCase(Locale.ROOT);
      if (every > 0 && names.contains(name)) {
        throw section.error(
            "every",
            "the samples would have two columns called "
                + Text.quote(name)
                + ", case aside. Rename that observable.");
      }
      names.add(name);
    }
    return every;
  }

  private static Optional<MoleculeModel> frames(
      Section section, SystemSettings system, Experiment experiment) {
    if (!section.read("frames", Value::flag, false)) {
      return Optional.empty();
    }
    if (!(system.model() instanceof MoleculeModel molecule)
        || experiment.sampleEvery() == 0
        || experiment.walkers() > Limits.MOST_FILMED_WALKERS) {
      throw section.error(
          "frames",
          "frames need a molecule, samples.every above zero, and "
              + Limits.MOST_FILMED_WALKERS
              + " walkers at most.");
    }
    return Optional.of(molecule);
  }

  private static Study study(Section section, Model model, Scheme scheme, int walkers) {
    section.allow("reference", "group-size");
    Study.Reference reference =
        section.read("reference", value -> value.choice(Study.Reference.class));
    int groupSize = section.read("group-size", value -> value.intCount(1, walkers), 1);
    if (!scheme.learning().isPerWalker()) {
      throw section.error(
          "reference",
          "a study follows weights that each walker learns as it goes. Set tempering.learning = recurrence.");
    }
    if (reference == Study.Reference.EXACT && model.exact().isEmpty()) {
      throw section.error("reference", "this system has no exact weights. Use doubling.");
    }
    int multiple = reference == Study.Reference.DOUBLING ? 2 * groupSize : groupSize;
    if (walkers % multiple != 0 || walkers / groupSize > Study.MAX_REPLICATES) {
      throw section.error(
          "group-size",
          "run.walkers must be a multiple of "
              + multiple
              + ", and make "
              + Study.MAX_REPLICATES
              + " groups at most.");
    }
    return new Study(reference, groupSize);
  }

  private static Precision precision(Section section, Model model, Observation observation) {
    section.allow("quantity", "error", "beta", "temperature");
    List<String> quantities = new ArrayList<>(List.of(Precision.LOG_Z, Precision.HEAT_CAPACITY));
    Experiment.columnsOf(model).forEach(column -> quantities.add(column.name()));
    String quantity = section.read("quantity", value -> value.oneOf(quantities));
    double error = section.read("error", Value::positive);
    Temperatures temperatures = new Temperatures(section, model.units());
    double[] reported = observation.betas();
    double[] betas = temperatures.isGiven() ? temperatures.read() : reported;
    int[] places =
        Arrays.stream(betas).mapToInt(beta -> Arrays.binarySearch(reported, beta)).toArray();
    if (places.length == 0 || Arrays.stream(places).anyMatch(place -> place < 0)) {
      throw section
          .get(temperatures.key())
          .expected("values that observe." + temperatures.key() + " lists");
    }
    return new Precision(quantity, places, error);
  }
}
