package isst.results;

import isst.experiment.Experiment;
import isst.input.Text;
import isst.model.Model;
import isst.model.Trait;
import java.util.List;
import java.util.stream.Stream;

/** Notes on results that are correct, but easy to misread. */
public final class Notes {
  /** A user whose range of β starts at or below this probably wanted the evidence. */
  private static final double NEARLY_ZERO = 0.1;

  private Notes() {}

  /** Returns the notes, as sentences. */
  public static List<String> of(Experiment experiment) {
    return Stream.of(
            experiment.model().notes().stream(), onRange(experiment).stream(), onArrays(experiment))
        .flatMap(notes -> notes)
        .toList();
  }

  private static Stream<String> onArrays(Experiment experiment) {
    int elements = experiment.model().elements().size();
    return elements > 0
            && experiment.observation().summaries().isPresent()
            && experiment.observation().elements().isEmpty()
        ? Stream.of(
            "The tables leave out the %s elements of large arrays. A new run with observe.arrays = all has them."
                .formatted(elements))
        : Stream.empty();
  }

  private static List<String> onRange(Experiment experiment) {
    Model model = experiment.model();
    if (model.is(Trait.SOLUTE)) {
      return List.of(
          "With solute tempering only the lowest temperature is physical. The energy and the heat capacity are those of the tempered part: total_energy is the whole system's.");
    }
    double hot = experiment.ladder().betaMin();
    boolean seeksEvidence = model.is(Trait.LIKELIHOOD) || hot <= NEARLY_ZERO;
    return seeksEvidence && Evidence.of(experiment) == Evidence.RANGE_STARTS_ABOVE_ZERO
        ? List.of(
            ("log Z is relative to beta = %s, so it is not the log evidence."
                    + " For the evidence, start tempering.beta at 0.")
                .formatted(Text.round(hot, 6)))
        : ofDensity(model);
  }

  private static List<String> ofDensity(Model model) {
    return model.is(Trait.BARE_DENSITY)
        ? List.of(
            "log Z is that of the density as written, so it is the log evidence only if every prior is proper and normalised. A bound or an ordering does not normalise a prior again.")
        : List.of();
  }
}
