package isst.phase;

import isst.dynamics.Metropolis;
import isst.dynamics.Proposals;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.Divergence;
import isst.ensemble.DrawSchedule;
import isst.ensemble.MetropolisIntegrator;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.experiment.Experiment;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.Scales;
import isst.tempering.Ladder;
import java.util.List;
import java.util.Optional;

/** What the phases of a Metropolis warm-up have in common. */
final class MetropolisPasses {
  private MetropolisPasses() {}

  /**
   * Returns the steps of one pass of cooling, which are the unit of every other length. A warm-up
   * that is given as much shorter or longer than the default scales it.
   */
  static long unit(Experiment experiment) {
    long usual = Metropolis.relaxationSteps(experiment.model().dimension(), experiment.walkers());
    long longer = experiment.warmUp() / Metropolis.WARM_UP_RELAXATIONS;
    return Math.max(Math.max(10, longer), Math.min(usual, experiment.warmUp() / 100));
  }

  /** Returns what samples the coldest node so far, and no other but an exact node that it has. */
  static BatchIntegrator atColdest(Pass pass, Tally tally, int draws, boolean findsSteps) {
    Tuning tuning = pass.tuning();
    Proposals all = tuning.proposals().orElseThrow();
    int node = tuning.ladder().size() - 1;
    Proposals own = node == 0 ? all : all.select(node);
    MetropolisIntegrator.Task task =
        new MetropolisIntegrator.Task(
            coldest(tuning),
            new double[1],
            own,
            tuning.positions().starts(),
            Optional.of(DrawSchedule.of(pass.experiment(), pass.steps(), draws)),
            findsSteps);
    return new MetropolisIntegrator(pass.experiment(), task, tally);
  }

  static Ladder coldest(Tuning tuning) {
    return Ladder.single(tuning.ladder().coldest());
  }

  /**
   * Returns the draws of a pass.
   *
   * @throws Divergence if the model was not finite at any
   */
  static List<Draw> draws(Tally tally) {
    List<Draw> draws = tally.points.points(0, Long.MAX_VALUE).stream().map(Draw::of).toList();
    if (draws.isEmpty()) {
      throw nowhereFinite();
    }
    return draws;
  }

  static Divergence nowhereFinite() {
    return new Divergence(
        "The energy or the prior is not finite anywhere that the walkers went from their start. Check the starting state, the bounds, the energy function, and that any data lie where their density allows: counts must be whole numbers, and Bernoulli outcomes 0 or 1.");
  }

  /** Returns the tuning with better steps and scales, after a pass over all the nodes. */
  static Tuning withBetterMoves(Tuning tuning, Tally tally, List<Draw> draws) {
    Proposals stepped = withAdaptedSteps(tuning.proposals().orElseThrow(), 0, tally);
    Scales scales = ScaleFit.refine(stepped.scales(), tuning.ladder().nodes(), draws);
    return tuning.with(stepped.with(scales, stepped.steps())).with(Positions.NONE);
  }

  /** Returns the proposals with better steps for the nodes that a pass sampled, from one on. */
  static Proposals withAdaptedSteps(Proposals proposals, int firstNode, Tally tally) {
    double[] steps = proposals.steps().clone();
    for (int node = firstNode; node < steps.length; node++) {
      ExactSums sums = tally.checks.row(node - firstNode);
      steps[node] =
          Proposals.adapted(steps[node], sums.value(Tally.TRIED), sums.value(Tally.ACCEPTED));
    }
    return proposals.with(proposals.scales(), steps);
  }
}
