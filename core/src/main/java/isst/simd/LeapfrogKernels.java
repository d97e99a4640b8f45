package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The halves of a leapfrog step, each in one pass over the coordinates, since a large model's
 * arrays do not fit in the cache.
 *
 * <p>Iterations alternate between the two vectors of a row. So they read a single row at {@code i &
 * HALF}, and swap the two sums of each quantity.
 */
public final class LeapfrogKernels {
  private LeapfrogKernels() {}

  /** The gradient beta · tempered + shared, where beta is a single row. */
  public record Gradient(double[] beta, double[] tempered, double[] shared) {
    /** Writes this gradient to one array. */
    public void writeTo(double[] out) {
      for (int i = 0; i < out.length; i += HALF) {
        F64.cast(fromArray(DOUBLES, tempered, i))
            .fma(fromArray(DOUBLES, beta, i & HALF), fromArray(DOUBLES, shared, i))
            .intoArray(out, i);
      }
    }
  }

  /** Positions and momenta. */
  public record Phase(double[] position, double[] momentum) {}

  /** Single rows: the kick's factor, and the cosine and sine of the angle of a turn. */
  public record Turn(double[] kick, double[] cosine, double[] sine) {}

  /**
   * Sets p′ = p − ½ reach · gradient and x′ = x + reach · p′, and writes each lane's Σ p² to a row.
   */
  public static void kickAndDrift(
      Gradient gradient, double[] reach, Phase from, Phase to, double[] squares) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    DoubleVector otherSum = sum;
    for (int i = 0; i < reach.length; i += HALF) {
      DoubleVector stride = F64.cast(fromArray(DOUBLES, reach, i));
      DoubleVector p = F64.cast(fromArray(DOUBLES, from.momentum, i));
      DoubleVector kicked =
          F64.cast(fromArray(DOUBLES, gradient.tempered, i))
              .fma(
                  fromArray(DOUBLES, gradient.beta, i & HALF),
                  fromArray(DOUBLES, gradient.shared, i))
              .fma(stride.mul(-0.5), p);
      kicked.intoArray(to.momentum, i);
      kicked.fma(stride, fromArray(DOUBLES, from.position, i)).intoArray(to.position, i);
      DoubleVector added = p.fma(p, sum);
      sum = otherSum;
      otherSum = added;
    }
    F64.cast(sum).intoArray(squares, 0);
    F64.cast(otherSum).intoArray(squares, HALF);
  }

  /** Sets p −= ½ reach · gradient, and writes each lane's new Σ p² to a row. */
  public static void kick(Gradient gradient, double[] reach, double[] momentum, double[] squares) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    DoubleVector otherSum = sum;
    for (int i = 0; i < reach.length; i += HALF) {
      DoubleVector p =
          F64.cast(fromArray(DOUBLES, gradient.tempered, i))
              .fma(
                  fromArray(DOUBLES, gradient.beta, i & HALF),
                  fromArray(DOUBLES, gradient.shared, i))
              .fma(
                  F64.cast(fromArray(DOUBLES, reach, i)).mul(-0.5),
                  fromArray(DOUBLES, momentum, i));
      p.intoArray(momentum, i);
      DoubleVector added = p.fma(p, sum);
      sum = otherSum;
      otherSum = added;
    }
    F64.cast(sum).intoArray(squares, 0);
    F64.cast(otherSum).intoArray(squares, HALF);
  }

  /**
   * Adds kick · (gradient − z) to p, and then turns (z, p) through an angle. It writes each lane's
   * Σ p² from before the kick to a row.
   */
  public static void kickAndTurn(
      double[] gradient, Turn turn, Phase from, Phase to, double[] squares) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    DoubleVector otherSum = sum;
    for (int i = 0; i < gradient.length; i += HALF) {
      DoubleVector cosine = fromArray(DOUBLES, turn.cosine, i & HALF);
      DoubleVector sine = fromArray(DOUBLES, turn.sine, i & HALF);
      DoubleVector z = F64.cast(fromArray(DOUBLES, from.position, i));
      DoubleVector p = F64.cast(fromArray(DOUBLES, from.momentum, i));
      DoubleVector kicked =
          F64.cast(fromArray(DOUBLES, gradient, i))
              .sub(z)
              .fma(fromArray(DOUBLES, turn.kick, i & HALF), p);
      z.fma(cosine, kicked.mul(sine)).intoArray(to.position, i);
      kicked.mul(cosine).sub(z.mul(sine)).intoArray(to.momentum, i);
      DoubleVector added = p.fma(p, sum);
      sum = otherSum;
      otherSum = added;
    }
    F64.cast(sum).intoArray(squares, 0);
    F64.cast(otherSum).intoArray(squares, HALF);
  }

  /** Adds kick · (gradient − z) to p, and writes each lane's Σ z² and new Σ p² to two rows. */
  public static void kickAfterTurn(
      double[] gradient, Turn turn, Phase at, double[] zSquares, double[] pSquares) {
    DoubleVector zSum = DoubleVector.zero(DOUBLES);
    DoubleVector otherZSum = zSum;
    DoubleVector pSum = zSum;
    DoubleVector otherPSum = zSum;
    for (int i = 0; i < gradient.length; i += HALF) {
      DoubleVector z = F64.cast(fromArray(DOUBLES, at.position, i));
      DoubleVector p =
          F64.cast(fromArray(DOUBLES, gradient, i))
              .sub(z)
              .fma(fromArray(DOUBLES, turn.kick, i & HALF), fromArray(DOUBLES, at.momentum, i));
      p.intoArray(at.momentum, i);
      DoubleVector zAdded = z.fma(z, zSum);
      zSum = otherZSum;
      otherZSum = zAdded;
      DoubleVector pAdded = p.fma(p, pSum);
      pSum = otherPSum;
      otherPSum = pAdded;
    }
    F64.cast(zSum).intoArray(zSquares, 0);
    F64.cast(otherZSum).intoArray(zSquares, HALF);
    F64.cast(pSum).intoArray(pSquares, 0);
    F64.cast(otherPSum).intoArray(pSquares, HALF);
  }
}
