package isst.ensemble;

import isst.estimate.SumTable;
import isst.model.Batch;

/** Counts a batch's journeys from one end of the range to the other and back. */
public final class RoundTrips {
  /** The table of a tally whose only sum is the number of round trips. */
  public static final Tally.Statistic COUNT = new Tally.Statistic("round-trips", 1);

  // A leg says which end a walker reached first in this pass, and whether it has since been at the
  // other end.
  private static final int AT_NEITHER = 0;

  private static final int FROM_HOT = 1;
  private static final int FROM_COLD = 2;
  private static final int BACK_TO_HOT = 3;
  private static final int BACK_TO_COLD = 4;

  /** Each lane's current leg of a round trip, from AT_NEITHER to BACK_TO_COLD. */
  final int[] legs = new int[Batch.size()];

  private final SumTable count;

  RoundTrips(Tally tally) {
    count = tally.sums(COUNT);
  }

  /** Notes where a walker is, and counts a round trip if it has just finished one. */
  void visit(int lane, boolean hot, boolean cold) {
    if (hot == cold) {
      return;
    }
    int leg = legs[lane];
    boolean beganHot = leg == AT_NEITHER ? hot : leg == FROM_HOT || leg == BACK_TO_HOT;
    if (beganHot) {
      legs[lane] = hot ? FROM_HOT : BACK_TO_HOT;
    } else {
      legs[lane] = hot ? BACK_TO_COLD : FROM_COLD;
    }
    if (leg == (hot ? BACK_TO_HOT : BACK_TO_COLD)) {
      count.row(0).add(0, 1);
    }
  }
}
