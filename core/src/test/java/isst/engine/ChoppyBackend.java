package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;

import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.model.Batch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Does all that a backend may to a run: cuts rounds and batches anywhere, stores everything as
 * bytes, and merges tallies in any order.
 */
final class ChoppyBackend implements Backend, WalkerStore {
  private final Map<Integer, byte[]> walkers = new HashMap<>();
  private final Random random;
  private final int longestRound;

  /** The phases in whose middle the run was stored and read again. */
  final Set<String> stoppedIn = new LinkedHashSet<>();

  ChoppyBackend(long seed, int longestRound) {
    random = new Random(seed);
    this.longestRound = longestRound;
  }

  /** Runs to the end of an experiment, from a stored state of it or of a shorter one. */
  RunState finish(RunState from, Experiment experiment) throws IOException {
    List<RunState> states = Arrays.asList(stored(from, experiment));
    MainLoop.run(states, this, after -> after.set(0, stored(after.get(0), experiment)));
    return states.get(0);
  }

  private RunState stored(RunState state, Experiment experiment) {
    RunState read =
        RunState.read(ByteBuffer.wrap(Binary.bytesOf(state)), experiment, Binary.FORMAT);
    if (read.step() > 0) {
      stoppedIn.add(read.pass().phase().name());
      assertThat(read(0, 1)).allMatch(read.walkerCheck());
    }
    return read;
  }

  @Override
  public Map<Integer, Long> affordableSteps(List<RunState> states) {
    long left = states.get(0).stepsLeftInPass();
    long most =
        states.get(0).step() == 0 ? Math.max(1, Math.min(longestRound, left - 1)) : longestRound;
    return Map.of(0, 1 + random.nextLong(most));
  }

  @Override
  public Map<Integer, RoundResult> advance(SortedMap<Integer, Round> rounds) throws IOException {
    Experiment experiment = rounds.get(0).pass().experiment();
    Round round = Round.read(ByteBuffer.wrap(Binary.bytesOf(rounds.get(0))), experiment);
    List<RoundResult> results = new ArrayList<>();
    for (int first = 0; first < experiment.walkers(); ) {
      int end = Math.min(experiment.walkers(), first + 1 + random.nextInt(Batch.WIDEST));
      results.add(RoundResult.read(ByteBuffer.wrap(Binary.bytesOf(round.map(first, end, this)))));
      first = end;
    }
    Collections.shuffle(results, random);
    return Map.of(0, results.stream().reduce(RoundResult::plus).orElseThrow());
  }

  @Override
  public List<Walker> read(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(id -> Walker.read(ByteBuffer.wrap(walkers.get(id))))
        .toList();
  }

  @Override
  public void write(int first, List<Walker> batch) {
    for (int i = 0; i < batch.size(); i++) {
      walkers.put(first + i, Binary.bytesOf(batch.get(i)));
    }
  }
}
