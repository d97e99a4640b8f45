package isst.ensemble;

import isst.estimate.ExactSums;
import isst.tempering.Tempering;
import org.jspecify.annotations.Nullable;

/** Adds the weights that walkers have learned for themselves to a tally. */
final class WeightRecords {
  private WeightRecords() {}

  static void recordMark(Tally tally, Crew crew, @Nullable Study study, int first, long step) {
    for (int lane = 0; lane < crew.batch.walkers; lane++) {
      Tempering.OwnWeights own = crew.tempering.ownWeights(lane).orElseThrow();
      ExactSums history = tally.history.row(step);
      addExps(history, 0, own.logWeights());
      addExps(history, own.logWeights().length, own.logInverseZ());
      if (study != null) {
        int replicate = (first + lane) / study.groupSize();
        if (study.needs(replicate, step)) {
          addExps(tally.replicates.row(Study.key(step, replicate)), 0, own.logWeights());
        }
      }
    }
  }

  static void recordLatest(Tally tally, Crew crew) {
    for (int lane = 0; lane < crew.batch.walkers; lane++) {
      Tempering.OwnWeights own = crew.tempering.ownWeights(lane).orElseThrow();
      addExps(tally.latest(), 0, own.logWeights());
      double[] shares = own.shares();
      for (int node = 0; node < shares.length; node++) {
        tally.latest().add(shares.length + node, shares[node]);
      }
    }
  }

  private static void addExps(ExactSums row, int offset, double[] logValues) {
    for (int node = 0; node < logValues.length; node++) {
      row.addExp(offset + node, logValues[node]);
    }
  }
}
