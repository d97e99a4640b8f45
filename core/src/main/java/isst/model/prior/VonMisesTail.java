package isst.model.prior;

/**
 * The log probability of a von Mises angle between −π and x, and its derivatives. It integrates the
 * density over the smaller of the two arcs, so its cost does not grow with κ.
 */
public enum VonMisesTail {
  VALUE,
  X_SLOPE,
  MU_SLOPE,
  KAPPA_SLOPE;

  /** The part of π that {@link Math#PI} lacks. */
  private static final double PI_LOW = 1.2246467991473532e-16;

  /** Returns this quantity, or NaN if the arguments are invalid. */
  public double at(double x, double mu, double kappa) {
    if (Double.isNaN(x) || !Double.isFinite(mu) || !Double.isFinite(kappa) || kappa < 0) {
      return Double.NaN;
    } else if (Math.abs(x) >= Math.PI) {
      return this == VALUE && x < 0 ? Double.NEGATIVE_INFINITY : 0;
    }
    double mode =
        Math.abs(mu) <= Math.PI ? mu : StrictMath.atan2(StrictMath.sin(mu), StrictMath.cos(mu));
    double log = VALUE.ofArc(x, mode, kappa);
    if (log < -Logs.OF_TWO) {
      return this == VALUE ? log : ofArc(x, mode, kappa);
    }
    // The rest of the circle is the arc up to −x in the mirror image.
    double rest = VALUE.ofArc(-x, -mode, kappa);
    if (this == VALUE) {
      return Logs.ofComplement(rest);
    }
    return (this == KAPPA_SLOPE ? -1 : 1) * ofArc(-x, -mode, kappa) / StrictMath.expm1(-rest);
  }

  private double ofArc(double x, double mode, double kappa) {
    // These are distances around the circle from the mode: of the arc's ends, and of its top.
    double start = toPi(Math.abs(mode));
    double end = Math.min(Math.abs(x - mode), start + toPi(Math.abs(x)));
    boolean onlyFalls = toPi(-x) <= mode;
    double top = x > mode ? 0 : onlyFalls ? start : mode < 0 ? end : Math.min(start, end);
    double mass = integral(x, mode, kappa, start, end, top, false);
    double atEnd = StrictMath.exp(fall(kappa, top, onlyFalls ? toPi(-x) : end - top));
    return switch (this) {
      case VALUE -> fall(kappa, 0, top) + StrictMath.log(mass) - VonMises.logNormaliser(kappa);
      case X_SLOPE -> atEnd / mass;
      case MU_SLOPE -> {
        // The densities at the ends may be nearly equal, so their log ratio is found as a product.
        double half = toPi(-x) / 2;
        double rise = 2 * kappa * StrictMath.sin(half) * StrictMath.sin(-toPi(x) / 2 - mode);
        yield Math.abs(rise) < (half < 1 ? 100 : 1)
            ? atEnd * StrictMath.expm1(rise) / mass
            : (StrictMath.exp(fall(kappa, top, start - top)) - atEnd) / mass;
      }
      case KAPPA_SLOPE ->
          VonMises.circularVariance(kappa) - integral(x, mode, kappa, start, end, top, true) / mass;
    };
  }

  /** Adds up the pieces into which the mode and its opposite point cut the arc. */
  private static double integral(
      double x, double mode, double kappa, double start, double end, double top, boolean moment) {
    double length = toPi(-x);
    if (mode < 0 && x <= mode) {
      return piece(kappa, top, end, length, moment);
    } else if (mode < 0) {
      double beyond = x - mode - Math.PI;
      return piece(kappa, top, 0, start, moment)
          + piece(kappa, top, 0, Math.min(x - mode, Math.PI), moment)
          + piece(kappa, top, end, beyond, moment);
    }
    double falling = piece(kappa, top, start, Math.min(length, mode), moment);
    return x <= mode
        ? falling + piece(kappa, top, end, length - mode, moment)
        : falling + piece(kappa, top, 0, Math.PI, moment) + piece(kappa, top, 0, end, moment);
  }

  /**
   * Integrates the density, relative to its value at the top, outwards from a distance. For the
   * moment, the density is multiplied by 1 − cos θ.
   */
  private static double piece(
      double kappa, double top, double from, double length, boolean moment) {
    double sum = 0;
    double done = 0;
    double logHeight = fall(kappa, top, from - top);
    while (done < length && fall(kappa, from, done) > GaussLegendre.NEGLIGIBLE) {
      double slope = kappa * StrictMath.sin(from + done);
      double width = Math.min(length - done, Math.min(1.5, GaussLegendre.width(slope, kappa)));
      for (int i = 0; i < GaussLegendre.POINTS; i++) {
        double step = done + width * GaussLegendre.point(i);
        double height = StrictMath.exp(logHeight + fall(kappa, from, step));
        sum += width * GaussLegendre.weight(i) * height * (moment ? -fall(1, 0, from + step) : 1);
      }
      done += width;
    }
    return sum;
  }

  /** Returns κ (cos(from + step) − cos(from)), as a product that does not cancel. */
  private static double fall(double kappa, double from, double step) {
    return -2 * (kappa * StrictMath.sin(step / 2)) * Math.abs(StrictMath.sin(from + step / 2));
  }

  private static double toPi(double angle) {
    return Math.PI - angle + PI_LOW;
  }
}
