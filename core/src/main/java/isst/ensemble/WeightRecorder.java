package isst.ensemble;

import isst.estimate.ExactSums;
import isst.experiment.ConvergenceStudy;
import isst.experiment.Experiment;
import isst.model.Batch;
import isst.tempering.Tempering;
import java.util.Optional;

/** Adds to a tally the weights that walkers learn for themselves, if they do. */
final class WeightRecorder {
  private final Optional<ConvergenceStudy> study;
  private final boolean records;
  private final Tempering tempering;
  private final Batch batch;
  private final Tally tally;
  private int first;
  private long nextMark;

  WeightRecorder(
      Experiment experiment, boolean production, Tempering tempering, Batch batch, Tally tally) {
    study = experiment.study();
    records = production && experiment.method().learning().isPerWalker();
    this.tempering = tempering;
    this.batch = batch;
    this.tally = tally;
  }

  /** Turns to the batch that starts with a walker. */
  void begin(int firstWalker, long stepsMade) {
    first = firstWalker;
    nextMark = records ? ConvergenceStudy.nextMark(stepsMade) : Long.MAX_VALUE;
  }

  /** Adds to the history of the weights, if this is a step at which it is kept. */
  void look(long step) {
    if (step != nextMark) {
      return;
    }
    nextMark = ConvergenceStudy.nextMark(step);
    for (int lane = 0; lane < batch.walkers; lane++) {
      Tempering.OwnWeights own = tempering.ownWeights(lane).orElseThrow();
      ExactSums history = tally.history.row(step);
      addExps(history, 0, own.logWeights());
      addExps(history, own.logWeights().length, own.logInverseZ());
      if (study.isPresent()) {
        int replicate = (first + lane) / study.get().groupSize();
        if (study.get().needs(replicate, step)) {
          addExps(tally.replicates.row(ConvergenceStudy.key(step, replicate)), 0, own.logWeights());
        }
      }
    }
  }

  /** Adds the weights and shares with which the batch ends its round. */
  void end() {
    for (int lane = 0; records && lane < batch.walkers; lane++) {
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
