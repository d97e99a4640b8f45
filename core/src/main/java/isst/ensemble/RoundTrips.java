package isst.ensemble;

import isst.model.Batch;

/** Counts a batch's journeys from one end of the range to the other and back. */
final class RoundTrips {
  /** Where a walker was first in this pass, and whether it has since been at the other end. */
  private static final int AT_NEITHER = 0;

  private static final int FROM_HOT = 1;
  private static final int FROM_COLD = 2;
  private static final int BACK_TO_HOT = 3;
  private static final int BACK_TO_COLD = 4;

  /** By lane: one of the constants above. */
  final int[] legs = new int[Batch.size()];

  /** Looks where a walker is, and returns whether it has just finished a round trip. */
  boolean finishes(int lane, boolean hot, boolean cold) {
    if (hot == cold) {
      return false;
    }
    int leg = legs[lane];
    boolean beganHot = leg == AT_NEITHER ? hot : leg == FROM_HOT || leg == BACK_TO_HOT;
    if (beganHot) {
      legs[lane] = hot ? FROM_HOT : BACK_TO_HOT;
    } else {
      legs[lane] = hot ? BACK_TO_COLD : FROM_COLD;
    }
    return leg == (hot ? BACK_TO_HOT : BACK_TO_COLD);
  }
}
