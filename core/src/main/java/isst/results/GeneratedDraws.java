package isst.results;

import isst.ensemble.WalkerSeed;
import isst.estimate.Posterior.Draw;
import isst.experiment.Experiment;
import isst.fitting.Matrices;
import isst.model.Generator;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A run's draws, each followed by its generated quantities. Those are computed again each time that
 * a draw is read, so the points of a sweep hold none of them.
 */
public final class GeneratedDraws extends AbstractList<Draw> {
  /** The draws are thinned to give this many generated values, but never to under MIN_DRAWS. */
  private static final int MAX_VALUES = 10_000_000;

  private static final int MIN_DRAWS = 250;

  /** Changes the seed, so that no draw has the stream from which a walker started. */
  private static final long STREAM = 0x5851f42d4c957f2dL;

  private final Generator generator;
  private final List<Draw> stored;
  private final int size;
  private final long seed;

  /** The place of each of the generator's inputs among the values of a stored draw. */
  private final int[] inputs;

  GeneratedDraws(Experiment experiment, List<Draw> stored) {
    this.stored = stored;
    generator = experiment.model().generator().orElseThrow();
    size = Math.min(stored.size(), count(experiment));
    seed = experiment.seed() ^ STREAM;
    inputs = experiment.placesInDraw(generator.inputs());
  }

  /** Returns the names of the generated values in a draw. There may be none. */
  public static List<String> columns(Experiment experiment) {
    return experiment.model().generator().map(Generator::columns).orElse(List.of());
  }

  /** Returns the number of generated values in all the draws that the results have. */
  public static long values(Experiment experiment) {
    return (long) count(experiment) * columns(experiment).size();
  }

  private static int count(Experiment experiment) {
    int room = MAX_VALUES / Math.max(1, columns(experiment).size());
    return Math.min(experiment.observation().draws(), Math.max(MIN_DRAWS, room));
  }

  /** Returns a sentence for the user, if the results have fewer draws than the run keeps. */
  public static Optional<String> note(Experiment experiment) {
    int kept = experiment.observation().draws();
    return count(experiment) == kept
        ? Optional.empty()
        : Optional.of(
            "A draw has %s generated values, so they and draws.csv use %s of the %s draws, evenly spaced."
                .formatted(columns(experiment).size(), count(experiment), kept));
  }

  @Override
  public Draw get(int place) {
    Draw draw = stored.get((int) ((long) place * stored.size() / size));
    double[] point = Arrays.stream(inputs).mapToDouble(input -> draw.values()[input]).toArray();
    // The stream belongs to the place, so a sample that is drawn twice gets fresh predictions.
    double[] generated = generator.function().apply(point, new WalkerSeed(seed, place));
    return new Draw(draw.walker(), draw.step(), Matrices.join(draw.values(), generated));
  }

  @Override
  public int size() {
    return size;
  }
}
