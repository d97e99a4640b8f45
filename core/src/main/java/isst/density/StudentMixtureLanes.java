package isst.density;

import isst.fitting.Component;
import isst.fitting.Funnel;
import isst.fitting.StudentMixture;
import isst.fitting.StudentT;
import isst.simd.DenseKernels;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.simd.VectorMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The logarithm of a {@link StudentMixture}'s density at each walker of a batch. Not thread-safe.
 */
final class StudentMixtureLanes {
  /** The row that {@link #evaluate} writes. */
  final double[] logDensity = Lanes.rows(1);

  private final double[] position;
  private final int dimension;
  private final double[] offset;
  private final double[] whitened;
  private final double[] squares = Lanes.rows(1);

  /** For each component, the squared Mahalanobis distance r², later overwritten by its log term. */
  private final LaneArray terms;

  /** For each component, the summand of its log term that does not depend on r². */
  private final LaneArray rest;

  private final List<Runnable> stages = new ArrayList<>();
  private final Pipeline pipeline;

  StudentMixtureLanes(StudentMixture mixture, double[] position) {
    this.position = position;
    List<Component> components = mixture.components();
    int count = components.size();
    dimension = components.get(0).dimension();
    offset = Lanes.rows(dimension);
    whitened = Lanes.rows(dimension);
    terms = new LaneArray(count);
    rest = new LaneArray(count);
    double[] perFreedom = new double[count];
    double[] powers = new double[count];
    for (int k = 0; k < count; k++) {
      StudentT base = components.get(k).base();
      double logWeight = StrictMath.log(mixture.weights()[k]);
      perFreedom[k] = 1.0 / base.freedom();
      if (components.get(k) instanceof Funnel funnel) {
        powers[k] = base.power() + 0.5;
        addFunnel(k, funnel, logWeight + funnel.logPeak());
      } else {
        powers[k] = base.power();
        addEllipsoid(k, base, logWeight + base.logPeak());
      }
    }
    // Each component's log term is rest + power · log(1 + r²/freedom).
    stages.add(() -> Rows.scale(perFreedom, terms.values, terms.values));
    stages.add(() -> terms.add(1));
    stages.add(() -> VectorMath.log(terms.values, terms.values, terms.values.length));
    stages.add(() -> Rows.scale(powers, terms.values, terms.values));
    stages.add(() -> terms.setSum(terms, rest));
    stages.add(LogSpace.normalise(terms.values, logDensity, count));
    pipeline = new Pipeline(stages);
  }

  private void addEllipsoid(int row, StudentT component, double logPeak) {
    IntStream.range(0, Lanes.COUNT).forEach(lane -> rest.set(row, lane, logPeak));
    addOffset(component.centre());
    addSquares(component.whitener(), squares);
    stages.add(() -> terms.setRows(row, squares));
  }

  private void addFunnel(int row, Funnel funnel, double logPeak) {
    StudentT base = funnel.base();
    double[][] whitener =
        Arrays.stream(base.whitener())
            .map(each -> Funnel.swap(Arrays.copyOf(each, dimension), funnel.axis()))
            .toArray(double[][]::new);
    double[] narrowSquares = Lanes.rows(1);
    double[] logWidth = Lanes.rows(1);
    double[] inverseSquaredWidth = Lanes.rows(1);
    double[] alongAxis = Lanes.rows(1);
    int narrowing = funnel.narrowing();
    addOffset(Funnel.swap(base.centre(), funnel.axis()));
    addSquares(
        IntStream.range(1, dimension)
            .filter(j -> !funnel.narrows()[j])
            .mapToObj(j -> whitener[j])
            .toArray(double[][]::new),
        squares);
    addSquares(
        IntStream.range(1, dimension)
            .filter(j -> funnel.narrows()[j])
            .mapToObj(j -> whitener[j])
            .toArray(double[][]::new),
        narrowSquares);
    stages.add(
        () -> {
          for (int lane = 0; lane < Lanes.COUNT; lane++) {
            double along = offset[Lanes.at(funnel.axis(), lane)] * base.whitener()[0][0];
            logWidth[lane] = funnel.logWidth(along);
            inverseSquaredWidth[lane] = -2 * logWidth[lane];
            alongAxis[lane] = 1 + along * along / Funnel.AXIS_FREEDOM;
          }
        });
    stages.add(() -> VectorMath.exp(inverseSquaredWidth, inverseSquaredWidth, Lanes.COUNT));
    stages.add(() -> VectorMath.log(alongAxis, alongAxis, Lanes.COUNT));
    stages.add(
        () -> {
          for (int lane = 0; lane < Lanes.COUNT; lane++) {
            terms.set(row, lane, squares[lane] + narrowSquares[lane] * inverseSquaredWidth[lane]);
            rest.set(
                row,
                lane,
                logPeak
                    - narrowing * logWidth[lane]
                    - (Funnel.AXIS_FREEDOM + 1) / 2.0 * alongAxis[lane]);
          }
        });
  }

  private void addOffset(double[] centre) {
    double[] rows = LaneArray.of(centre).values;
    stages.add(() -> Rows.combine(1, position, -1, rows, 0, offset, dimension));
  }

  /** Adds the stages that write |matrix · offset|² to the row {@code out}. */
  private void addSquares(double[][] matrix, double[] out) {
    stages.add(() -> DenseKernels.multiply(matrix, offset, whitened));
    stages.add(() -> Rows.dot(whitened, whitened, out, matrix.length));
  }

  void evaluate() {
    pipeline.run();
  }
}
