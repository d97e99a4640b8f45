package isst.model;

import java.util.Arrays;

/**
 * The Curie–Weiss magnet solved exactly, at finite K and in the limit of large K.
 *
 * <p>The Hubbard–Stratonovich identity turns Z into one integral over a mean field x, in which the
 * spins are independent: Z = √(βK/2π) ∫ exp(−βKx²/2) [2π I₀(β(x + field))]^K dx.
 */
public record CurieWeissSolution(int spins, double field) implements ExactSolution {
  private static final double LOG_TWO_PI = StrictMath.log(2 * Math.PI);

  /** The integral over the mean field x stops this many standard deviations beyond |x| = 1. */
  private static final double TAIL_DEVIATIONS = 12;

  @Override
  public State at(double beta) {
    // The trapezoid rule, in y = x √(βK). It converges geometrically on so smooth an integrand.
    double scale = Math.sqrt(beta * spins);
    double spacing = 0.2 / Math.max(1, Math.sqrt(beta / spins));
    int half = (int) Math.ceil((scale + TAIL_DEVIATIONS) / spacing);
    Spin[] spin = new Spin[2 * half + 1];
    double[] logTerm = new double[spin.length];
    for (int i = 0; i < spin.length; i++) {
      double y = (i - half) * spacing;
      spin[i] = Spin.inField(y * Math.sqrt(beta / spins) + beta * field);
      logTerm[i] = -0.5 * y * y + spins * spin[i].logZ;
    }
    double top = Arrays.stream(logTerm).max().orElseThrow();
    double[] sums = new double[5];
    for (int i = 0; i < spin.length; i++) {
      double weight = StrictMath.exp(logTerm[i] - top);
      double[] powers = spin[i].momentsOfMean(spins);
      Arrays.setAll(sums, n -> sums[n] + weight * powers[n]);
    }
    double[] m = Arrays.stream(sums).map(sum -> sum / sums[0]).toArray();
    double perSpin = -(0.5 * m[2] + field * m[1]);
    double variance = 0.25 * m[4] + field * m[3] + field * field * m[2] - perSpin * perSpin;
    return new State(
        top + StrictMath.log(sums[0] * spacing) - 0.5 * LOG_TWO_PI,
        spins * perSpin,
        beta * beta * spins * spins * variance,
        new double[] {m[1], m[2]});
  }

  /** Returns V/K at a magnetisation. */
  public double energyPerSpin(double m) {
    return -m * (0.5 * m + field);
  }

  /** Returns the entropy per spin at a magnetisation between −1 and 1, in the limit of large K. */
  public static double limitEntropy(double m) {
    double low = -1 / (1 - Math.abs(m));
    double high = -low;
    for (int i = 0; i < 60; i++) {
      double middle = 0.5 * (low + high);
      if (Spin.inField(middle).moments[1] < m) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Spin.inField(low).logZ - low * m;
  }

  /** One spin with density ∝ exp(h cos θ), and the means of cosⁿ θ up to n = 4. */
  private record Spin(double logZ, double[] moments) {
    static Spin inField(double h) {
      int points = 24 + (int) (6 * Math.sqrt(Math.abs(h)));
      double[] sums = new double[5];
      for (int i = 0; i < points; i++) {
        double cosine = StrictMath.cos(Math.PI * (i + 0.5) / points);
        double term = StrictMath.exp(h * cosine - Math.abs(h));
        for (int n = 0; n < sums.length; n++) {
          sums[n] += term;
          term *= cosine;
        }
      }
      return new Spin(
          LOG_TWO_PI + Math.abs(h) + StrictMath.log(sums[0] / points),
          Arrays.stream(sums).map(sum -> sum / sums[0]).toArray());
    }

    /**
     * Returns the moments 0 to 4 of the magnetisation of {@code count} independent spins, from
     * cumulants.
     */
    double[] momentsOfMean(double count) {
      double m = moments[1];
      double variance = moments[2] - m * m;
      double third = moments[3] - 3 * m * variance - m * m * m;
      double fourth =
          moments[4] - 4 * m * third - 3 * variance * variance - m * m * (6 * variance + m * m);
      double k2 = variance / count;
      double k3 = third / (count * count);
      double k4 = fourth / (count * count * count);
      return new double[] {
        1,
        m,
        k2 + m * m,
        k3 + 3 * k2 * m + m * m * m,
        k4 + 4 * k3 * m + 3 * k2 * k2 + m * m * (6 * k2 + m * m)
      };
    }
  }
}
