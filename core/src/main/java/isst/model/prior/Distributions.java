package isst.model.prior;

import static isst.model.prior.Draws.logGamma;

import isst.model.Randomness;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** The standard distributions from which the named priors are shifted and scaled. */
final class Distributions {
  /**
   * If log x is below this, the incomplete gamma or beta function of x is taken to be the first
   * term of its series.
   */
  private static final double TINY = -100;

  private Distributions() {}

  private interface Symmetric extends Distribution {
    @Override
    default Distribution mirrored() {
      return this;
    }
  }

  record Normal() implements Symmetric {
    @Override
    public double draw(Randomness random) {
      return random.normal();
    }

    @Override
    public double logSurvival(double y) {
      return StandardNormal.logSurvival(y);
    }

    @Override
    public double inverseLogSurvival(double logProbability, double low, double high) {
      return StandardNormal.inverseLogSurvival(logProbability);
    }
  }

  record Cauchy() implements Symmetric {
    @Override
    public double draw(Randomness random) {
      return StrictMath.tan(Math.PI * (random.uniform() - 0.5));
    }

    @Override
    public double logSurvival(double y) {
      return StrictMath.log(StrictMath.atan2(1, y) / Math.PI);
    }

    @Override
    public double inverseLogSurvival(double logProbability, double low, double high) {
      return 1 / StrictMath.tan(Math.PI * StrictMath.exp(logProbability));
    }
  }

  record Laplace() implements Symmetric {
    @Override
    public double draw(Randomness random) {
      double u = random.uniform();
      return u < 0.5 ? StrictMath.log(2 * u) : -StrictMath.log(2 - 2 * u);
    }

    @Override
    public double logSurvival(double y) {
      return y < 0 ? StrictMath.log1p(-StrictMath.exp(y) / 2) : -y - Logs.OF_TWO;
    }

    @Override
    public double inverseLogSurvival(double logProbability, double low, double high) {
      return logProbability < -Logs.OF_TWO
          ? -logProbability - Logs.OF_TWO
          : Logs.ofComplement(logProbability) + Logs.OF_TWO;
    }
  }

  record StandardT(double nu) implements Symmetric {
    @Override
    public double draw(Randomness random) {
      return random.normal() * Math.sqrt(nu / 2) * StrictMath.exp(-logGamma(nu / 2, random) / 2);
    }

    @Override
    public double logSurvival(double y) {
      double logOdds = 2 * StrictMath.log(Math.abs(y)) - StrictMath.log(nu);
      double smaller = new LogitBeta(0.5, nu / 2).logSurvival(logOdds) - Logs.OF_TWO;
      return y < 0 ? Logs.ofComplement(smaller) : smaller;
    }
  }

  /** The logarithm of a gamma variable of unit rate, or minus that. */
  record LogGamma(double shape, boolean negated) implements Distribution {
    @Override
    public double draw(Randomness random) {
      return negated ? -logGamma(shape, random) : logGamma(shape, random);
    }

    @Override
    public double logSurvival(double y) {
      double logX = negated ? -y : y;
      double x = StrictMath.exp(logX);
      if (shape == 1) {
        return negated ? Logs.ofComplement(-x) : -x;
      } else if (logX < TINY) {
        double below = shape * logX - Gamma.logGamma(shape + 1);
        return negated ? below : Logs.ofComplement(below);
      } else if (x > 1000 + 10 * shape) {
        // The upper tail underflows here, and for larger x its continued fraction would overflow.
        return negated ? 0 : Double.NEGATIVE_INFINITY;
      }
      return StrictMath.log(
          negated ? Gamma.regularizedGammaP(shape, x) : Gamma.regularizedGammaQ(shape, x));
    }

    @Override
    public double inverseLogSurvival(double logProbability, double low, double high) {
      if (shape != 1) {
        return Distribution.super.inverseLogSurvival(logProbability, low, high);
      }
      return negated
          ? -StrictMath.log(-Logs.ofComplement(logProbability))
          : StrictMath.log(-logProbability);
    }

    @Override
    public Distribution mirrored() {
      return new LogGamma(shape, !negated);
    }
  }

  /** The log odds of a beta variable. */
  record LogitBeta(double a, double b) implements Distribution {
    @Override
    public double draw(Randomness random) {
      return logGamma(a, random) - logGamma(b, random);
    }

    @Override
    public double logSurvival(double y) {
      if (y < TINY) {
        return Logs.ofComplement(mirrored().logSurvival(-y));
      } else if (y > -TINY) {
        return -b * y - StrictMath.log(b) - Beta.logBeta(a, b);
      }
      // For small x, use the lower tail, because 1 − x would round to 1. Otherwise compute the
      // upper tail directly, because 1 minus the lower tail would lose its digits.
      double x = StrictMath.exp(Logs.ofLogistic(y));
      return x < Math.min(1e-3, a / (a + b))
          ? StrictMath.log1p(-Beta.regularizedBeta(x, a, b))
          : StrictMath.log(Beta.regularizedBeta(StrictMath.exp(Logs.ofLogistic(-y)), b, a));
    }

    @Override
    public Distribution mirrored() {
      return new LogitBeta(b, a);
    }
  }

  /** An angle about zero. It is periodic, so it is never truncated. */
  record VonMises(double kappa) implements Symmetric {
    @Override
    public double draw(Randomness random) {
      return Draws.vonMises(kappa, random);
    }

    @Override
    public double logSurvival(double y) {
      return Double.NaN;
    }
  }
}
