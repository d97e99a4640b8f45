package isst.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class SolvedModelsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/reference/curie-weiss.csv", numLinesToSkip = 1)
  void theMagnetsSolutionIsTheReference(
      int spins, double field, double beta, double logZ, double energy, double m, double squared) {
    ExactSolution.State state = new CurieWeissSolution(spins, field).at(beta);
    assertThat(state.logZ()).isCloseTo(logZ, within(1e-7));
    assertThat(state.energy()).isCloseTo(energy, within(1e-7));
    assertThat(state.observables()).containsExactly(new double[] {m, squared}, within(1e-9));
  }

  @Property(seed = "1", tries = 30)
  void energyAndHeatCapacityAreDerivativesOfLogZ(
      @ForAll @IntRange(min = 1, max = 300) int size,
      @ForAll @DoubleRange(min = -2, max = 2) double parameter,
      @ForAll @DoubleRange(min = 0.2, max = 20) double beta) {
    double h = 1e-5 * beta;
    for (Model model :
        List.of(new CurieWeiss(size, parameter), new Harmonic(new double[] {2, size}, parameter))) {
      ExactSolution exact = model.exact().orElseThrow();
      assertThat(exact.at(beta).energy())
          .isCloseTo(
              (exact.at(beta - h).logZ() - exact.at(beta + h).logZ()) / (2 * h),
              within(1e-6 * size));
      assertThat(exact.at(beta).heatCapacity())
          .isCloseTo(
              beta * beta * (exact.at(beta - h).energy() - exact.at(beta + h).energy()) / (2 * h),
              within(1e-5 * size));
    }
  }

  @Test
  void theLimitingFreeEnergyGivesLogZOfManySpins() {
    CurieWeissSolution magnet = new CurieWeissSolution(20_000, 0.001);
    for (double beta : new double[] {1, 3}) {
      double best =
          IntStream.range(-999, 1000)
              .mapToDouble(
                  i ->
                      CurieWeissSolution.limitEntropy(i / 1e3)
                          - beta * magnet.energyPerSpin(i / 1e3))
              .max()
              .orElseThrow();
      // The finite size adds a term of order one to log Z.
      assertThat(magnet.at(beta).logZ() / magnet.spins())
          .isCloseTo(best, within(1.0 / magnet.spins()));
    }
  }

  @Property(seed = "2", tries = 30)
  void theKernelsAreTheFormulasAndTheirGradients(@ForAll long seed) {
    Random random = new Random(seed);
    double[] q = random.doubles(1 + random.nextInt(12), -20, 20).toArray();
    double[] stiffness = random.doubles(q.length, 0.1, 3).toArray();
    check(
        new Harmonic(stiffness, 5),
        x ->
            5 + IntStream.range(0, x.length).mapToDouble(k -> stiffness[k] * x[k] * x[k] / 2).sum(),
        q);
    check(
        new CurieWeiss(q.length, 0.3),
        x -> {
          double sum = Arrays.stream(x).map(Math::cos).sum();
          return -sum * sum / (2 * x.length) - 0.3 * sum;
        },
        q);
  }

  private static void check(Model model, ToDoubleFunction<double[]> formula, double[] q) {
    Model.Measurement measured = model.measure(q);
    assertThat(measured.total()).isCloseTo(formula.applyAsDouble(q), within(1e-11));
    Batch batch = new Batch(q.length);
    batch.fill(q);
    model.newEvaluator().evaluate(batch);
    int last = Lanes.COUNT - 1;
    assertThat(batch.energy[last]).isCloseTo(measured.total(), within(4e-10 * q.length));
    for (int k = 0; k < q.length; k++) {
      assertThat(batch.gradient[k * Lanes.COUNT + last])
          .isCloseTo(measured.gradient()[k], within(4e-10));
      double[] up = q.clone();
      double[] down = q.clone();
      up[k] += 1e-5;
      down[k] -= 1e-5;
      double slope = (formula.applyAsDouble(up) - formula.applyAsDouble(down)) / 2e-5;
      assertThat(measured.gradient()[k]).isCloseTo(slope, within(1e-6));
    }
  }
}
