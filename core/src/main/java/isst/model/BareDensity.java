package isst.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * A model that is one density p, with no separate prior. It takes a normalised {@link
 * ReferenceDensity} r as its prior: U = −log r and V = −log(p / r). So β = 0 is r, β = 1 is p, and
 * Z(1) is the integral of p.
 */
public final class BareDensity implements ForwardingModel {
  /** The tails of the reference. */
  public enum Tails {
    /** Cauchy's. With any lighter, the way to a distant posterior has a phase transition. */
    HEAVY,

    /** The logistic's, which spare a solver the huge rates that make its equations stiff. */
    LIGHT
  }

  /** As in Stan, a coordinate with no start begins within this distance of 0. */
  private static final double START_RADIUS = 2;

  /** How many random starts {@link #findStart} tries. */
  private static final int ATTEMPTS = 100;

  private final Model density;
  private final double logFactor;
  private final BitSet started;
  private final ReferenceDensity reference;

  /**
   * Creates the model.
   *
   * @param density a model for which log p = logFactor − V − U, and which states its periods
   * @param started the coordinates whose start the user gave, and which {@code density} writes
   */
  public BareDensity(Model density, double logFactor, BitSet started, Tails tails) {
    this.density = density;
    this.logFactor = logFactor;
    this.started = started;
    reference = new ReferenceDensity(density.periods().orElseThrow(), tails);
  }

  @Override
  public Model inner() {
    return density;
  }

  @Override
  public void start(double[] position, Randomness random) {
    density.start(position, random);
    for (int k = started.nextClearBit(0); k < position.length; k = started.nextClearBit(k + 1)) {
      position[k] = START_RADIUS * (2 * random.uniform() - 1);
    }
  }

  @Override
  public void start(int walker, double[] position, Randomness random) {
    start(position, random);
  }

  /** Returns a start at which the density is above zero, or the last that was tried in vain. */
  public double[] findStart() {
    Randomness random = Randomness.fixed();
    double[] position = new double[dimension()];
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      start(position, random);
      if (Double.isFinite(measure(position).total())) {
        break;
      }
    }
    return position;
  }

  @Override
  public boolean hasUntemperedTerm() {
    return true;
  }

  @Override
  public Optional<ExactPrior> exactPrior() {
    return Optional.of(reference);
  }

  @Override
  public Optional<String> improperCoordinate() {
    return Optional.empty();
  }

  @Override
  public Advice advice() {
    Advice advice = density.advice().with(Trait.LIKELIHOOD, Trait.BARE_DENSITY);
    return started.isEmpty() ? advice.with(Trait.NO_START) : advice;
  }

  @Override
  public Measurement measure(double[] position) {
    return Measurement.by(this, position);
  }

  @Override
  public Evaluator newEvaluator() {
    return new ForwardingEvaluator(density.newEvaluator()) {
      @Override
      public void evaluate(Batch batch) {
        Arrays.fill(batch.untemperedEnergy, 0);
        Arrays.fill(batch.untemperedGradient, 0);
        inner.evaluate(batch);
        for (int i = 0; i < batch.gradient.length; i++) {
          batch.gradient[i] += batch.untemperedGradient[i];
        }
        for (int lane = 0; lane < batch.walkers; lane++) {
          divideByReference(batch, lane);
        }
      }

      /** The reference says nothing of where the density is, so it has no tail to guard. */
      @Override
      public void reach(double untempered) {}
    };
  }

  /** Where p is zero U stays finite, since walkers at β = 0 must sample all of r. */
  private void divideByReference(Batch batch, int lane) {
    double whole = batch.energy[lane] + batch.untemperedEnergy[lane] - logFactor;
    reference.evaluate(batch, lane);
    double tempered = whole - batch.untemperedEnergy[lane];
    boolean isZero = !(Math.abs(tempered) < FORBIDDEN);
    batch.energy[lane] = isZero ? Double.POSITIVE_INFINITY : tempered;
    for (int i = lane; i < batch.gradient.length; i += batch.width) {
      // A Metropolis test corrects any force, so a gradient that has overflowed rules nothing out.
      double slope = batch.gradient[i] - batch.untemperedGradient[i];
      batch.gradient[i] = isZero || !Double.isFinite(slope) ? 0 : slope;
    }
  }
}
