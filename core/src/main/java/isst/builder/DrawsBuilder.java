package isst.builder;

import isst.estimate.Elements;
import isst.experiment.Experiment;
import isst.input.Text;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Trait;
import isst.settings.Setting;
import isst.settings.Setting.ArraySizes;
import isst.settings.Settings;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Chooses how many draws a run makes, and whether it reports the elements of large arrays. */
final class DrawsBuilder {
  private static final long DRAWS = 4_000;

  /** The limit on draws times observables, and the most values that a run draws by default. */
  private static final long MAX_DRAWN_VALUES = 5_000_000;

  /** The limit with the elements, which every checkpoint holds. */
  private static final long MAX_WITH_ELEMENTS = 25_000_000;

  /** The most values that a whole sweep draws by default, if it reports elements. */
  private static final long SWEEP_VALUES = 10_000_000;

  /**
   * More elements than these, in a run or over a sweep, are reported only if they are asked for.
   */
  private static final long USUAL_ELEMENTS = 20_000;

  private static final long USUAL_SWEPT_ELEMENTS = 200_000;

  /**
   * Where elements are not the aim, as on a lattice, both those limits are this many times lower.
   */
  private static final long FEWER_IF_INCIDENTAL = 10;

  /** By default, elements may not cut a posterior's draws to fewer than this. */
  private static final long MIN_DRAWS = 400;

  /** The size of the sample for the elements' quantiles, if there are fewer draws and it fits. */
  private static final long QUANTILE_DRAWS = 1_000;

  /** Where elements were not the aim, they are measured in one observation of this many. */
  private static final int THINNING = 8;

  private final Model model;
  private final Settings settings;
  private final int columns;
  private final long elements;

  /** Whether the run keeps quantiles even if it makes no draws. */
  private final boolean keepsQuantiles;

  private final boolean reportsElements;
  private final int draws;

  DrawsBuilder(Model model, Settings settings, boolean keepsQuantiles) {
    this.model = model;
    this.settings = settings;
    this.keepsQuantiles = keepsQuantiles;
    columns = Experiment.columnsOf(model).size();
    elements = model.elements().size();
    reportsElements =
        (elements > 0 || settings.has(Setting.ARRAYS.key()))
            && settings.get(Setting.ARRAYS, usualArrays()) == ArraySizes.ALL
            && elements > 0;
    draws = chooseDraws();
  }

  int draws() {
    return draws;
  }

  /** Whether the run has quantiles, and so a table of summaries. */
  boolean summarises() {
    return keepsQuantiles || draws > 0;
  }

  Optional<Elements> elements() {
    if (!reportsElements) {
      return Optional.empty();
    }
    if (takenName().isPresent()) {
      throw settings.error(
          "observe.formulas",
          Text.quote(takenName().get()) + " is an element of an array. Choose another name.");
    }
    long forQuantiles = Math.min(QUANTILE_DRAWS, MAX_DRAWN_VALUES / (columns + elements));
    return Optional.of(
        new Elements(
            model.elements(),
            model.is(Trait.LIKELIHOOD) || draws > 0 ? 1 : THINNING,
            summarises() ? Math.toIntExact(Math.max(draws, forQuantiles)) : 0));
  }

  private boolean drawsByDefault() {
    return model.is(Trait.LIKELIHOOD) || model.generator().isPresent();
  }

  private ArraySizes usualArrays() {
    Optional<Long> asked = settings.find(Setting.DRAWS);
    boolean isAim = asked.map(count -> count > 0).orElse(drawsByDefault());
    long swept = elements * settings.sweepPoints();
    long factor = isAim ? 1 : FEWER_IF_INCIDENTAL;
    boolean fits =
        factor * elements <= USUAL_ELEMENTS
            && factor * swept <= USUAL_SWEPT_ELEMENTS
            && asked.orElse(0L) * (columns + swept) <= MAX_WITH_ELEMENTS
            && (asked.isPresent()
                || !isAim
                || roomWithElements() / (columns + elements) >= MIN_DRAWS);
    return (keepsQuantiles || isAim) && fits && takenName().isEmpty()
        ? ArraySizes.ALL
        : ArraySizes.SMALL;
  }

  /** The most values that each point of a sweep draws by default, if it reports elements. */
  private long roomWithElements() {
    return Math.min(MAX_DRAWN_VALUES, SWEEP_VALUES / settings.sweepPoints());
  }

  private int chooseDraws() {
    long width = columns + (reportsElements ? elements : 0);
    long room = reportsElements ? roomWithElements() : MAX_DRAWN_VALUES;
    long usual = drawsByDefault() ? Math.min(DRAWS, Math.max(1, room / width)) : 0;
    long chosen = settings.get(Setting.DRAWS, usual);
    long most = Math.min(MAX_DRAWN_VALUES / columns, MAX_WITH_ELEMENTS / width);
    if (chosen > most) {
      throw settings.expected(
          Setting.DRAWS.key(), "at most %s, as there are %s observables".formatted(most, width));
    }
    return Math.toIntExact(chosen);
  }

  /** Returns the name of an element that a column has too, if there is one. */
  private Optional<String> takenName() {
    Set<String> taken = new HashSet<>(Experiment.columnNamesOf(model));
    return model.elements().stream().map(Observable::name).filter(taken::contains).findFirst();
  }
}
