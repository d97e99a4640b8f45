package isst.model.prior;

import static isst.model.prior.Draws.logGamma;

import isst.model.Randomness;

/** The standard distributions from which the named priors are shifted and scaled. */
final class Distributions {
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
      double smaller =
          BetaTail.VALUE.at(nu / 2, 0.5, -2 * StrictMath.log(Math.abs(y))) - Logs.OF_TWO;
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
      double logShape = StrictMath.log(shape);
      return negated
          ? BetaTail.VALUE.at(shape, Double.POSITIVE_INFINITY, -y - logShape)
          : BetaTail.VALUE.at(Double.POSITIVE_INFINITY, shape, logShape - y);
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
      return BetaTail.VALUE.at(b, a, StrictMath.log(a) - StrictMath.log(b) - y);
    }

    @Override
    public Distribution mirrored() {
      return new LogitBeta(b, a);
    }
  }

  /** An angle between −π and π, with its mode at zero. */
  record VonMises(double kappa) implements Symmetric {
    @Override
    public double draw(Randomness random) {
      return Draws.vonMises(kappa, random);
    }

    @Override
    public double logSurvival(double y) {
      return VonMisesTail.VALUE.at(-y, 0, kappa);
    }
  }
}
