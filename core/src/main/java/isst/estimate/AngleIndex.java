package isst.estimate;

import java.util.List;

/**
 * Where the sums of angles are, in a row of their table: the number of samples; for each angle, how
 * many lay near each end of its range; and then for each reported β and angle, Σ w cos and Σ w sin.
 *
 * @param columns those that are angles
 */
record AngleIndex(List<Integer> columns, int betas) {
  static final int COUNT = 0;

  /** A sample is near an end if it is more than this part of a turn from zero: 150°. */
  static final double NEAR_END = 5.0 / 12;

  static AngleIndex of(SumIndex index) {
    return new AngleIndex(index.observation().angles(), index.observation().betas().length);
  }

  /** Returns the place of the count at the low end. That at the high end is next. */
  int ends(int angle) {
    return 1 + 2 * angle;
  }

  /** Returns the place of Σ w cos. Σ w sin is next. */
  int cosines(int reported, int angle) {
    return 1 + 2 * (columns.size() * (1 + reported) + angle);
  }

  int width() {
    return cosines(betas, 0);
  }
}
