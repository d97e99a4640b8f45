package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Keeps the samples of highest priority, where a priority is a sample's weight divided by its own
 * uniform random number. This is the priority sampling of Duffield, Lund and Thorup. The samples
 * kept do not depend on the order in which they arrive.
 */
final class PrioritySample implements Binary.Writable {
  private static final Comparator<Entry> BY_ORIGIN =
      Comparator.comparingInt(Entry::walker).thenComparingLong(Entry::observation);
  private static final Comparator<Entry> BY_PRIORITY =
      Comparator.comparingDouble(Entry::logPriority).thenComparing(BY_ORIGIN);

  private final int draws;

  /** Up to {@code draws + 1} samples. The one of lowest priority only sets the threshold. */
  private final PriorityQueue<Entry> kept = new PriorityQueue<>(BY_PRIORITY);

  /** One sample, with the value of each column. */
  record Entry(int walker, long observation, double logWeight, double logPriority, double[] values)
      implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeInt(walker);
      out.writeLong(observation);
      out.writeDouble(logWeight);
      out.writeDouble(logPriority);
      Binary.writeDoubles(out, values);
    }

    static Entry read(ByteBuffer in) {
      return new Entry(
          in.getInt(), in.getLong(), in.getDouble(), in.getDouble(), Binary.readDoubles(in));
    }
  }

  PrioritySample(int draws) {
    this.draws = draws;
  }

  /** Returns an upper bound on the bytes that the priority sample of a pass takes. */
  static double bytes(SumIndex index) {
    return index.observation().keptSamples() * (80.0 + Double.BYTES * index.drawnValues());
  }

  /** The logarithm of the priority that a sample must beat. */
  double logThreshold() {
    return kept.size() > draws ? kept.element().logPriority : Double.NEGATIVE_INFINITY;
  }

  void add(Entry entry) {
    if (kept.size() <= draws) {
      kept.add(entry);
    } else if (BY_PRIORITY.compare(entry, kept.element()) > 0) {
      kept.remove();
      kept.add(entry);
    }
  }

  void addAll(PrioritySample other) {
    other.kept.forEach(this::add);
  }

  /**
   * Returns {@code count} draws, in order of walker and time; none if no sample had weight.
   *
   * <p>A sample above the threshold is given the larger of its weight and the threshold, which is
   * unbiased. Systematic resampling then equalises the weights. It repeats a sample only if that
   * sample holds more than 1/count of the total weight.
   *
   * @param uniform the random offset of the systematic resampling, from 0 to 1
   */
  List<Entry> resample(int count, double uniform) {
    double logThreshold = logThreshold();
    List<Entry> above =
        kept.stream()
            .filter(entry -> kept.size() <= draws || BY_PRIORITY.compare(entry, kept.element()) > 0)
            .sorted(BY_ORIGIN)
            .toList();
    double[] logWeights =
        above.stream().mapToDouble(entry -> Math.max(entry.logWeight, logThreshold)).toArray();
    double top = Arrays.stream(logWeights).reduce(Double.NEGATIVE_INFINITY, Math::max);
    double[] weights = Arrays.stream(logWeights).map(log -> StrictMath.exp(log - top)).toArray();
    double share = Jackknife.sum(weights) / count;
    List<Entry> chosen = new ArrayList<>();
    double passed = 0;
    for (int i = 0; i < weights.length; i++) {
      passed += weights[i];
      while (chosen.size() < count && (chosen.size() + uniform) * share <= passed) {
        chosen.add(above.get(i));
      }
    }
    return chosen;
  }

  /** Whether a sample read from storage has the size and the columns that {@code index} expects. */
  boolean fits(SumIndex index) {
    return draws == index.observation().keptSamples()
        && kept.stream().allMatch(entry -> entry.values.length == index.drawnValues());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(draws);
    Binary.writeList(out, kept.stream().sorted(BY_PRIORITY).toList());
  }

  static PrioritySample read(ByteBuffer in) {
    PrioritySample sample = new PrioritySample(Binary.count(in.getInt(), Observation.MAX_DRAWS));
    Binary.readList(in, Entry::read).forEach(sample::add);
    return sample;
  }
}
