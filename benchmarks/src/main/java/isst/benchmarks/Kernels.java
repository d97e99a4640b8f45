package isst.benchmarks;

import static isst.simd.Lanes.DOUBLES;

import isst.density.Ladder;
import isst.density.Mixture;
import isst.sampler.langevin.tempering.InfiniteSwitch;
import isst.sampler.langevin.tempering.RoundTripThresholds;
import isst.sampler.langevin.tempering.Tempering;
import isst.simd.GaussianNoise;
import isst.simd.Lanes;
import isst.simd.LangevinKernels;
import isst.simd.VectorMath;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The lane kernels, in nanoseconds for one row: one number for each walker of a batch. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Kernels.ROWS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class Kernels {
  static final int ROWS = 40;

  private final double[] in = new Random(1).doubles((long) ROWS * Lanes.COUNT, 0.1, 3).toArray();
  private final double[] out = Lanes.rows(ROWS);
  private final double[] other = Lanes.rows(ROWS);
  private final double[] perRow = new Random(2).doubles(ROWS).toArray();
  private final double[] energy = Lanes.rows(1);
  private final GaussianNoise noise = new GaussianNoise(Systems.randomLanes(), ROWS);
  private final Tempering tempering =
      new InfiniteSwitch(
          energy,
          Mixture.of(Ladder.gaussLegendre(1, 3, 25), new double[25]),
          new RoundTripThresholds(0, 0));

  /** The arithmetic limit: twelve independent multiply-adds a row, so divide by twelve. */
  @Benchmark
  public void twelveMultiplyAdds() {
    DoubleVector x = DoubleVector.fromArray(DOUBLES, in, 0);
    for (int i = 0; i < in.length; i += Lanes.COUNT) {
      DoubleVector a = DoubleVector.fromArray(DOUBLES, in, i);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, in, i + Lanes.HALF);
      a.fma(x, x).fma(x, x).fma(x, x).fma(x, x).fma(x, x).fma(x, x).intoArray(out, i);
      b.fma(x, x).fma(x, x).fma(x, x).fma(x, x).fma(x, x).fma(x, x).intoArray(out, i + Lanes.HALF);
    }
  }

  @Benchmark
  public void exp() {
    VectorMath.exp(in, out, in.length);
  }

  @Benchmark
  public void log() {
    VectorMath.log(in, out, in.length);
  }

  @Benchmark
  public void sinCos() {
    VectorMath.sinCos(in, out, other, in.length);
  }

  @Benchmark
  public void noise() {
    noise.draw();
  }

  @Benchmark
  public void baoab() {
    LangevinKernels.step(out, other, in, perRow, in, 0.05, 0.9, perRow, noise.values);
  }

  @Benchmark
  public void meanBeta() {
    for (int row = 0; row < ROWS; row++) {
      System.arraycopy(in, row * Lanes.COUNT, energy, 0, Lanes.COUNT);
      tempering.advance(row);
    }
  }
}
