package isst.model;

import java.util.Random;

/** A walker's own random numbers, which depend on the run's seed and the walker's id alone. */
public interface Randomness {
  /** Returns a number drawn uniformly from between 0 and 1, both excluded. */
  double uniform();

  /** Returns a standard normal number. */
  default double normal() {
    return Math.sqrt(-2 * StrictMath.log(uniform())) * StrictMath.cos(2 * Math.PI * uniform());
  }

  /** Returns a whole number from zero up to {@code bound}, which is excluded. */
  default int below(int bound) {
    return Math.min(bound - 1, (int) (uniform() * bound));
  }

  /** Returns an index into some probabilities, which add up to one. */
  default int choose(double[] probabilities) {
    double left = uniform();
    int chosen = 0;
    while (chosen < probabilities.length - 1 && left > probabilities[chosen]) {
      left -= probabilities[chosen++];
    }
    return chosen;
  }

  /** Returns a stream with a fixed seed, for checks and set-up. */
  static Randomness fixed() {
    return from(new Random(1));
  }

  /** Returns numbers that are drawn from a generator. */
  static Randomness from(Random random) {
    return () -> (random.nextInt(1 << 30) + 0.5) / (1 << 30);
  }
}
