package isst.estimate;

import isst.density.Ladder;
import isst.model.Model;

/** The coordinate in which the bins of {@link EnergyCounts} are equal. */
sealed interface EnergyAxis {
  /** Returns the axis of an index, given the mean energy at the cold end. */
  static EnergyAxis of(SumIndex index, double centre) {
    Observation.EnergyWindow window = index.observation().energies();
    Ladder ladder = index.ladder();
    boolean graded =
        index.has(SumIndex.Option.EXACT_NODES)
            && Double.isInfinite(window.high())
            && ladder.betaMax() > Graded.NARROWEST_RANGE * ladder.betaMin();
    return graded ? new Graded(centre, 2 / ladder.betaMax()) : new Linear(window);
  }

  /** Whether an energy is counted. */
  boolean holds(double energy);

  double coordinateOf(double energy);

  /** Returns the energy in the middle of a bin, given the bins' width in the coordinate. */
  double middle(long bin, double step);

  /** Returns a bin's width in energy. */
  double width(long bin, double step);

  /** The energy itself. */
  record Linear(Observation.EnergyWindow window) implements EnergyAxis {
    @Override
    public boolean holds(double energy) {
      return energy >= window.low() && energy < Math.min(window.high(), Model.FORBIDDEN);
    }

    @Override
    public double coordinateOf(double energy) {
      return energy;
    }

    @Override
    public double middle(long bin, double step) {
      return (bin + 0.5) * step;
    }

    @Override
    public double width(long bin, double step) {
      return step;
    }
  }

  /**
   * Linear within one unit of the centre, and beyond that rising by one each time that the distance
   * doubles. Near β = 0 energies can reach 10¹², and equal bins would put the posterior in one.
   */
  record Graded(double centre, double unit) implements EnergyAxis {
    /** The ratio of the ends of β up to which equal bins serve. */
    private static final double NARROWEST_RANGE = 16;

    /** In units. Further energies would take bins from those that matter. */
    private static final double FURTHEST = 0x1p46;

    @Override
    public boolean holds(double energy) {
      return Math.abs(energy - centre) < FURTHEST * unit;
    }

    @Override
    public double coordinateOf(double energy) {
      double distance = Math.abs(energy - centre) / unit;
      int octave = Math.max(0, Math.getExponent(distance));
      return Math.copySign(octave + Math.scalb(distance, -octave), energy - centre);
    }

    @Override
    public double middle(long bin, double step) {
      return centre + (offsetAt(bin * step) + offsetAt((bin + 1) * step)) / 2;
    }

    @Override
    public double width(long bin, double step) {
      return offsetAt((bin + 1) * step) - offsetAt(bin * step);
    }

    private double offsetAt(double coordinate) {
      int octave = Math.max(0, (int) Math.abs(coordinate) - 1);
      return Math.copySign(unit * Math.scalb(Math.abs(coordinate) - octave, octave), coordinate);
    }
  }
}
