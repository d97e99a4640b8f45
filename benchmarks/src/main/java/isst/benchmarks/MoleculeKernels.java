package isst.benchmarks;

import isst.density.BatchDensity;
import isst.density.SampledDensity;
import isst.ensemble.Walker;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.sampler.langevin.Baoab;
import isst.sampler.langevin.BaoabMove;
import isst.simd.Lanes;
import isst.spark.config.Job;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Alanine-12 with all bonds constrained, in microseconds for one batch. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class MoleculeKernels {
  private final Model model =
      Job.parse(Systems.ALANINE_12.configuration() + "run.steps = 1").experiment(0).model();
  private final Batch batch = new Batch(model.dimension());
  private final Evaluator evaluator = model.newEvaluator();
  private final double[] values = Lanes.rows(model.observables().size());
  private final BaoabMove baoab;

  /** Starts from the helix, at 300 K. */
  public MoleculeKernels() {
    double[] beta = Lanes.rows(1);
    Arrays.fill(beta, model.units().betaAt(300));
    BatchDensity density = new BatchDensity(SampledDensity.at(beta[0]), evaluator, batch);
    baoab =
        new BaoabMove(model, new Baoab(0.002, 1, beta[0]), density, Systems.randomLanes(), beta);
    batch.fill(Walker.start(model, 1, 0).position());
    evaluator.evaluate(batch);
  }

  @Benchmark
  public void forces() {
    evaluator.evaluate(batch);
  }

  /** The forces, and the move with its constraints. */
  @Benchmark
  public void wholeStep() {
    baoab.move();
    evaluator.evaluate(batch);
  }

  @Benchmark
  public void observables() {
    evaluator.observe(batch, values);
  }
}
