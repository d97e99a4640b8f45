package isst.sampler.metropolis;

import isst.density.End;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Clusters.Trace;
import isst.fitting.Gaussian;
import isst.fitting.GaussianFit;
import java.util.List;

/**
 * Brings a large model's walkers from their starts towards the cold end. They are still far apart,
 * so the scales come from how each moves by itself.
 */
record Approaching() implements SamplingPhase {
  private static final int UNITS = 2;
  private static final int PASSES = 2;

  @Override
  public String name() {
    return "approaching";
  }

  @Override
  public long steps(Pass pass) {
    return UNITS * MetropolisPasses.unit(pass.experiment());
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return MetropolisPasses.sumsAtColdest(pass);
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    Tuning tuning = pass.tuning();
    if (pass.number() > 0) {
      return EndPass.open(
          pass, End.COLD, EndPass.fits(tuning, End.COLD), StepTuning.EACH_WALKER, walkers, tally);
    }
    Positions starts = Starts.first(pass);
    Gaussian unit = Gaussian.of(starts.starts().get(0), pass.experiment().model().mobilities());
    return EndPass.open(
        pass.with(tuning.with(starts)),
        End.COLD,
        List.of(unit),
        StepTuning.EACH_WALKER,
        walkers,
        tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    List<Trace> traces = MetropolisPasses.traces(tally);
    PathState state = pass.tuning().get(PathState.class);
    Gaussian shape =
        GaussianFit.shape(
            traces.stream().map(Trace::draws).toList(),
            pass.tuning().ladder().coldest(),
            state.elimination());
    Tuning learned =
        EndPass.learn(pass, End.COLD, List.of(shape), List.of(Trace.drawsOf(traces)), tally)
            .with(Starts.next(pass.experiment(), List.of(traces)))
            .with(pass.number() == 0 ? state.withOriginals(Starts.independent(pass)) : state);
    return new Adaptation(learned, pass.number() + 1 < PASSES);
  }
}
