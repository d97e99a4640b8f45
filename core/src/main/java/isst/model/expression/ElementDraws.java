package isst.model.expression;

import isst.model.Randomness;
import isst.model.prior.BoundedPrior;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Interval;
import isst.model.prior.StandardNormal;
import org.jspecify.annotations.Nullable;

/** An element's prior with numeric parameters. It gives values on the scale that walkers move. */
sealed interface ElementDraws {
  Interval bounds();

  /** Whether there is a prior to draw from. */
  boolean hasPrior();

  /** Returns a draw from the prior, or 0 if there is none. */
  double draw(Randomness random);

  /** Maps a value to the walkers' scale, or returns NaN if it is not a possible one. */
  double unconstrain(double x);

  /** A real element that is not periodic. */
  record Real(Interval bounds, @Nullable BoundedPrior prior, boolean isLogUniform)
      implements ElementDraws {
    static Real of(@Nullable Family family, double[] parameters, Interval bounds) {
      return new Real(
          bounds,
          family == null ? null : new BoundedPrior(family, parameters, bounds),
          family == Family.LOGUNIFORM);
    }

    @Override
    public boolean hasPrior() {
      return prior != null;
    }

    @Override
    public double draw(Randomness random) {
      return prior == null ? 0 : prior.draw(random);
    }

    @Override
    public double unconstrain(double x) {
      if (!bounds.contains(x)) {
        return Double.NaN;
      } else if (isLogUniform) {
        Interval logs =
            new Interval(StrictMath.log(bounds.lower()), StrictMath.log(bounds.upper()));
        return logs.contains(StrictMath.log(x)) ? logs.unconstrain(StrictMath.log(x)) : Double.NaN;
      }
      return bounds.unconstrain(x);
    }
  }

  /** A periodic element, whose value walkers move directly. With no family it is uniform. */
  record Periodic(
      Coordinate.Range period, @Nullable Family family, double[] parameters, Interval bounds)
      implements ElementDraws {
    @Override
    public boolean hasPrior() {
      return family != null;
    }

    @Override
    public double draw(Randomness random) {
      if (family == null) {
        return period.at(random.uniform());
      } else if (family == Family.VON_MISES) {
        double turns =
            (family.sample(parameters, random) - period.low()) / (period.high() - period.low());
        return period.at(turns - Math.floor(turns));
      }
      // A bounded prior's draw is a z, which the normal distribution function places in the bounds.
      double z = new BoundedPrior(family, parameters, bounds).draw(random);
      return new Coordinate.Range(bounds.lower(), bounds.upper())
          .at(StrictMath.exp(StandardNormal.logSurvival(-z)));
    }

    @Override
    public double unconstrain(double x) {
      return x;
    }
  }

  /** An integer element: see {@link IntegerPrior}. */
  record Whole(CountFamily family, double[] parameters, Interval bounds) implements ElementDraws {
    @Override
    public boolean hasPrior() {
      return true;
    }

    @Override
    public double draw(Randomness random) {
      double k;
      do {
        k = family.sample(parameters, random);
      } while (k < bounds.lower() || k > bounds.upper());
      double remainder;
      do {
        remainder = random.uniform() - 0.5;
      } while (StrictMath.log(random.uniform()) > StrictMath.cos(2 * Math.PI * remainder) - 1);
      return k + remainder;
    }

    @Override
    public double unconstrain(double x) {
      return x == Math.rint(x) && x >= bounds.lower() && x <= bounds.upper() ? x : Double.NaN;
    }
  }
}
