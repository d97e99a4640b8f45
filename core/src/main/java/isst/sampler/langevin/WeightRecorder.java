package isst.sampler.langevin;

import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.ExactSums;
import isst.experiment.Pass;
import isst.sampler.langevin.tempering.Tempering;
import isst.settings.ConvergenceStudy;
import java.util.Optional;

/** Adds to a tally the weights that walkers learn for themselves, if they do. */
final class WeightRecorder {
  private final Optional<ConvergenceStudy> study;
  private final boolean records;
  private final Tempering tempering;
  private final WalkerLanes walkers;
  private final Tally tally;
  private long nextMark;

  WeightRecorder(Pass pass, Tempering tempering, WalkerLanes walkers, Tally tally) {
    study = pass.experiment().study();
    records = pass.isProduction() && pass.experiment().method().learning().isPerWalker();
    this.tempering = tempering;
    this.walkers = walkers;
    this.tally = tally;
  }

  /** Prepares for a batch that has made {@code stepsMade} steps of the pass. */
  void begin(long stepsMade) {
    nextMark = records ? ConvergenceStudy.nextMark(stepsMade) : Long.MAX_VALUE;
  }

  /** Adds to the history of the weights, if this is a step at which it is kept. */
  void look(long step) {
    if (step != nextMark) {
      return;
    }
    nextMark = ConvergenceStudy.nextMark(step);
    for (int lane = 0; lane < walkers.batch.walkers; lane++) {
      Tempering.OwnWeights own = tempering.ownWeights(lane).orElseThrow();
      ExactSums history = tally.history.row(step);
      addExps(history, 0, own.logWeights());
      addExps(history, own.logWeights().length, own.logInverseZ());
      if (study.isPresent()) {
        int replicate = (walkers.first() + lane) / study.get().groupSize();
        if (study.get().needs(replicate, step)) {
          addExps(tally.replicates.row(ConvergenceStudy.key(step, replicate)), 0, own.logWeights());
        }
      }
    }
  }

  /** Adds the weights and shares with which the batch ends its round. */
  void end() {
    for (int lane = 0; records && lane < walkers.batch.walkers; lane++) {
      Tempering.OwnWeights own = tempering.ownWeights(lane).orElseThrow();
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
