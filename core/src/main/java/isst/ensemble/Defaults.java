package isst.ensemble;

import isst.dynamics.Dynamics;
import isst.model.Units;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The settings that a user need not give. None depends on the machine. */
public final class Defaults {
  public static final int NODES = 25;
  public static final int WALKERS = 32;
  public static final long SEED = 1;
  public static final long OBSERVE_EVERY = 10;
  public static final double FRICTION = 1;
  public static final double TAU = 1;
  public static final double ALPHA = 1;

  /** On a geometric ladder from β = 0: the second node, as a part of the last. */
  public static final double LOWEST_BETA = 1e-4;

  private static final int REPORTED_INTERVALS = 10;

  private Defaults() {}

  /** Returns the steps that annealing spends at a node: five times the thermostat's memory. */
  static long stepsPerNode(Dynamics dynamics) {
    double steps = 5 / (dynamics.friction() * dynamics.timeStep());
    return Math.round(Math.max(20, Math.min(250, steps / 10))) * 10;
  }

  /** Returns the length of annealing's first node, and of the first round of learning. */
  static long firstRound(Dynamics dynamics) {
    return 5 * stepsPerNode(dynamics);
  }

  /** Returns the thermostat's β: the cold end, so that forces are never scaled up. */
  public static double referenceBeta(Ladder ladder) {
    return ladder.betaMax() > 0 ? ladder.betaMax() : 1;
  }

  /** Returns the steps between observations, in a run of so many steps. */
  public static long observeEvery(long steps) {
    return steps < OBSERVE_EVERY ? 1 : OBSERVE_EVERY;
  }

  /** Returns the warm-up: see {@link Experiment#warmUp}. */
  public static long warmUp(Scheme.Learning learning, Dynamics dynamics, int walkers) {
    return switch (learning) {
      case POOLED -> firstRound(dynamics) * Math.max(127, 2047 / walkers);
      case RECURRENCE -> 0;
      case NGUYEN, NONE -> firstRound(dynamics) * 10;
    };
  }

  /** Returns β across a ladder's range: evenly spaced, and for a molecule evenly in temperature. */
  public static double[] reportedBetas(Ladder ladder, Units units) {
    double hot = ladder.betaMin();
    double cold = ladder.betaMax();
    IntToDoubleFunction inner =
        i ->
            units == Units.MOLECULAR
                ? units.betaAt(between(units.temperatureAt(hot), units.temperatureAt(cold), i))
                : between(hot, cold, i);
    return IntStream.rangeClosed(0, REPORTED_INTERVALS)
        .mapToDouble(
            i ->
                i == 0 || hot == cold
                    ? hot
                    : i == REPORTED_INTERVALS ? cold : inner.applyAsDouble(i))
        .distinct()
        .toArray();
  }

  private static double between(double from, double to, int interval) {
    double exact = from + (to - from) * interval / REPORTED_INTERVALS;
    return new BigDecimal(exact).round(new MathContext(14)).doubleValue();
  }
}
