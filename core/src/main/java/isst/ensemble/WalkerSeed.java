package isst.ensemble;

import isst.model.Randomness;

/**
 * A SplitMix64 stream determined by a run's seed and a walker's id, used to initialise that walker.
 */
public final class WalkerSeed implements Randomness {
  // Walkers have the ids from zero up. The search takes its streams from the negative ids.
  public static final int FIRST_QUENCH = -1;
  public static final int FIRST_STRAY = Integer.MIN_VALUE / 4;
  public static final int FIRST_HOP = Integer.MIN_VALUE;

  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  /** Creates the stream of one walker. */
  public WalkerSeed(long seed, int walker) {
    restart(seed, walker);
  }

  /** Makes this the stream of another seed and id. */
  public void restart(long seed, int walker) {
    state = mix(mix(seed + GOLDEN_GAMMA) + walker);
  }

  /** Returns a state for the generator in the walker's lane. */
  public int[] laneState() {
    long first = next();
    long second = next();
    return new int[] {(int) first, (int) (first >>> 32), (int) second, (int) (second >>> 32)};
  }

  @Override
  public double uniform() {
    return ((next() >>> 12) + 0.5) * 0x1p-52;
  }

  private long next() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
