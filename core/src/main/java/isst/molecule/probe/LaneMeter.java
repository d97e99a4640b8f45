package isst.molecule.probe;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;

import isst.model.Batch;
import isst.simd.Lanes;
import java.util.List;
import jdk.incubator.vector.DoubleVector;

/** Takes sums over atoms across lanes, and finishes each lane by itself. */
final class LaneMeter implements Probes.Meter {
  private final Probe[] probes;

  /** For each axis, the sums of the position times the reference's x, y and z. */
  private final double[] products = Lanes.rows(9);

  private final double[] squares = Lanes.rows(3);
  private final double[] covariance = new double[9];
  private final Shape shape = new Shape(COUNT);

  LaneMeter(List<Probe> probes) {
    this.probes = probes.toArray(Probe[]::new);
  }

  @Override
  public void observe(Batch batch, double[] values) {
    double[] q = batch.position;
    for (int row = 0; row < probes.length; row++) {
      int out = row * COUNT;
      if (probes[row] instanceof Probe.Gyration gyration) {
        gyration(gyration.shares(), q, values, out);
      } else if (probes[row] instanceof Probe.Deviation deviation) {
        deviation(deviation, q, values, out);
      } else if (probes[row] instanceof Probe.Distance distance) {
        for (int lane = 0; lane < COUNT; lane++) {
          values[out + lane] = shape.of(q, lane).distance(distance.i(), distance.j());
        }
      } else if (probes[row] instanceof Probe.Dihedral d) {
        for (int lane = 0; lane < COUNT; lane++) {
          values[out + lane] = shape.of(q, lane).dihedral(d.i(), d.j(), d.k(), d.l());
        }
      }
    }
  }

  private void gyration(double[] shares, double[] q, double[] values, int out) {
    for (int column = 0; column < 3 * COUNT; column += HALF) {
      sumWeightedSquares(shares, q, column);
    }
    for (int lane = 0; lane < COUNT; lane++) {
      values[out + lane] = Math.sqrt(squares(lane));
    }
  }

  /** A column is a place within an atom's three rows: one axis of half the lanes. */
  private void sumWeightedSquares(double[] shares, double[] q, int column) {
    DoubleVector centre = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < shares.length; atom++) {
      centre =
          F64.cast(centre).add(F64.cast(fromArray(DOUBLES, q, at(atom, column))).mul(shares[atom]));
    }
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < shares.length; atom++) {
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, at(atom, column))).sub(centre);
      sum = F64.cast(sum).add(offset.mul(offset).mul(shares[atom]));
    }
    F64.cast(sum).intoArray(squares, column);
  }

  private void deviation(Probe.Deviation probe, double[] q, double[] values, int out) {
    for (int column = 0; column < 3 * COUNT; column += HALF) {
      sumProducts(probe.atoms(), probe.centred(), q, column);
    }
    for (int lane = 0; lane < COUNT; lane++) {
      Lanes.get(products, lane, covariance);
      double residual = Superposition.residual(covariance, squares(lane) + probe.squares());
      values[out + lane] = Math.sqrt(residual / probe.atoms().length);
    }
  }

  private void sumProducts(int[] atoms, double[] reference, double[] q, int column) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    for (int atom : atoms) {
      total = F64.cast(total).add(fromArray(DOUBLES, q, at(atom, column)));
    }
    // Centring first keeps the digits of a molecule that has drifted far.
    DoubleVector centre = F64.cast(total).div(atoms.length);
    DoubleVector withItself = DoubleVector.zero(DOUBLES);
    DoubleVector withX = withItself;
    DoubleVector withY = withItself;
    DoubleVector withZ = withItself;
    for (int n = 0; n < atoms.length; n++) {
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, at(atoms[n], column))).sub(centre);
      withItself = F64.cast(withItself).add(offset.mul(offset));
      withX = F64.cast(withX).add(offset.mul(reference[3 * n]));
      withY = F64.cast(withY).add(offset.mul(reference[3 * n + 1]));
      withZ = F64.cast(withZ).add(offset.mul(reference[3 * n + 2]));
    }
    F64.cast(withItself).intoArray(squares, column);
    F64.cast(withX).intoArray(products, column);
    F64.cast(withY).intoArray(products, 3 * COUNT + column);
    F64.cast(withZ).intoArray(products, 6 * COUNT + column);
  }

  private static int at(int atom, int column) {
    return 3 * atom * COUNT + column;
  }

  private double squares(int lane) {
    return squares[lane] + squares[COUNT + lane] + squares[2 * COUNT + lane];
  }
}
