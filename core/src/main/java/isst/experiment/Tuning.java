package isst.experiment;

import static java.util.Objects.requireNonNull;

import isst.density.Knots;
import isst.density.Ladder;
import isst.density.LadderTerm;
import isst.density.SampledDensity;
import isst.density.WindowWeights;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.input.Binary;
import isst.model.Model;
import isst.settings.WindowAxes;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that the warm-up has learned so far. Immutable.
 *
 * @param centre for each column, a typical value about which to take moments, once one is known
 * @param states what the sampler, the search and the windows each keep, by the state's class
 */
public record Tuning(SampledDensity density, Optional<double[]> centre, Map<Class<?>, State> states)
    implements Binary.Writable {
  /** Something that one package learns and keeps for itself, such as step sizes. Immutable. */
  public interface State extends Binary.Writable {
    /** Reads a stored state of this class, for an experiment whose ladder has that many nodes. */
    State read(ByteBuffer in, Model model, int nodes);

    /** Returns this state with whatever it collects from the tally of every pass. */
    default State after(Tally tally) {
      return this;
    }
  }

  /** Returns the tuning that any sampler starts from: the density as it was asked for. */
  public static Tuning of(Experiment experiment) {
    Ladder ladder = experiment.ladder();
    double[] given = experiment.method().learning().given().orElse(new double[ladder.size()]);
    SampledDensity density =
        new SampledDensity(
            new LadderTerm(ladder, ladder.normalise(given)),
            experiment.along().map(WindowAxes::term),
            List.of(),
            List.of());
    Tuning tuning = new Tuning(density, Optional.empty(), Map.of());
    int elements = experiment.model().elements().size();
    return elements == 0 ? tuning : tuning.with(new ElementCentre(new double[elements]));
  }

  /** Returns the state of a class, which the sampler's initial tuning must have. */
  public <S extends State> S get(Class<S> type) {
    return type.cast(requireNonNull(states.get(type)));
  }

  /** Returns this tuning with a state added, or in place of the one of its class. */
  public Tuning with(State state) {
    Map<Class<?>, State> all = new LinkedHashMap<>(states);
    all.put(state.getClass(), state);
    return new Tuning(density, centre, all);
  }

  public Tuning with(SampledDensity other) {
    return new Tuning(other, centre, states);
  }

  public Tuning withLadder(Ladder ladder, double[] logWeights) {
    return with(density.withLadder(ladder, logWeights));
  }

  /** Returns this tuning with a pass's means at its coldest node as the centre. */
  public Tuning withCentre(Estimates estimates) {
    double[] means = new double[estimates.index().columns().size()];
    Arrays.setAll(means, column -> estimates.mean(estimates.index().coldest(), column).value());
    return new Tuning(density, Optional.of(Tally.finiteOrZero(means)), states);
  }

  /** Returns this tuning once each state has seen the tally of a finished pass. */
  public Tuning after(Tally tally) {
    Map<Class<?>, State> all = new LinkedHashMap<>(states);
    all.replaceAll((type, state) -> state.after(tally));
    return new Tuning(density, centre, all);
  }

  public Ladder ladder() {
    return density.tempered().ladder();
  }

  /** The logarithm of each node's temperature weight. */
  public double[] logWeights() {
    return density.tempered().logWeights();
  }

  /** The edges of the windows along each observable; none if there are no windows. */
  public List<Knots> grid() {
    return density.windows().map(term -> term.weights().grid()).orElse(List.of());
  }

  /** The weights of the windows, which the experiment must have. */
  public WindowWeights windowWeights() {
    return density.windows().orElseThrow().weights();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    density.write(out);
    Binary.writeArrays(out, centre.stream().toList());
    for (State state : states.values()) {
      state.write(out);
    }
  }

  /** Reads a later tuning of the run that starts with this one, and so has the same states. */
  Tuning read(ByteBuffer in, Model model) {
    SampledDensity stored = density.read(in, model.dimension());
    List<double[]> storedCentre = Binary.readArrays(in, Experiment.columnsOf(model).size());
    Map<Class<?>, State> all = new LinkedHashMap<>(states);
    all.replaceAll((type, state) -> state.read(in, model, stored.tempered().ladder().size()));
    return new Tuning(stored, storedCentre.stream().findFirst(), all);
  }
}
