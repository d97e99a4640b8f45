package isst.estimate;

import isst.density.Ladder;
import isst.model.Model;

/**
 * A map from energy to the coordinate in which the bins of {@link EnergyCounts} have equal width.
 */
sealed interface EnergyAxis {
  /** Returns the axis for a pass. {@code centre} is the mean energy at the cold end. */
  static EnergyAxis of(SumIndex index, double centre) {
    Observation.EnergyWindow window = index.observation().energies();
    Ladder ladder = index.ladder();
    boolean graded =
        index.has(SumIndex.Option.EXACT_NODES)
            && Double.isInfinite(window.high())
            && ladder.betaMax() > Graded.MAX_LINEAR_RATIO * ladder.betaMin();
    return graded ? new Graded(centre, 2 / ladder.betaMax()) : new Linear(window);
  }

  /** Whether an energy is within the range that the histogram counts. */
  boolean holds(double energy);

  double coordinateOf(double energy);

  /**
   * Returns the energy at a bin's midpoint. {@code step} is the bin width in the axis's coordinate.
   */
  double middle(long bin, double step);

  /** Returns a bin's width in energy. */
  double width(long bin, double step);

  /** The axis whose coordinate is the energy itself. */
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
   * An axis that is linear within one unit of the centre and logarithmic beyond: the coordinate
   * rises by one each time the distance doubles. Near β = 0 energies can reach 10¹², and equal bins
   * would put the whole posterior in a single bin.
   */
  record Graded(double centre, double unit) implements EnergyAxis {
    /** Equal bins are used unless the largest β exceeds the smallest by more than this factor. */
    private static final double MAX_LINEAR_RATIO = 16;

    /** Energies more than this many units from the centre are ignored, so as not to waste bins. */
    private static final double MAX_DISTANCE = 0x1p46;

    @Override
    public boolean holds(double energy) {
      return Math.abs(energy - centre) < MAX_DISTANCE * unit;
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
