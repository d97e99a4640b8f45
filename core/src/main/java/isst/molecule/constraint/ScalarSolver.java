package isst.molecule.constraint;

import static isst.molecule.constraint.ConstraintSolver.MAX_ITERATIONS;
import static isst.molecule.constraint.ConstraintSolver.TOLERANCE;

import isst.model.Batch;
import isst.model.Constraints;
import isst.molecule.Topology.Constraint;
import java.util.Arrays;
import java.util.List;

/**
 * The method of {@link ConstraintSolver} for a batch of one walker, in double precision.
 *
 * <p>This solver is scalar. Each multiplier depends on those of neighbouring constraints, so every
 * vector operation would need a gather that costs more than it saves.
 */
public final class ScalarSolver implements Constraints {
  private final PairUnknown[] pairs;
  private final ScalarMatrix system;

  /** The position after the unconstrained drift. */
  private final double[] free;

  /** A constraint, whose Lagrange multiplier is an unknown of the linear system. */
  private static final class PairUnknown extends ScalarMatrix.Unknown {
    // The indices of the two atoms' x coordinates.
    final int tail;
    final int head;

    final double tailWeight;
    final double headWeight;
    final double square;

    PairUnknown(Constraint constraint, ConstraintSet set) {
      tail = 3 * constraint.i();
      head = 3 * constraint.j();
      tailWeight = set.inverseMass(constraint.i());
      headWeight = -set.inverseMass(constraint.j());
      square = constraint.length() * constraint.length();
    }
  }

  /** Creates a solver for one thread. */
  public ScalarSolver(ConstraintSet set) {
    Elimination elimination = Elimination.of(set.constraints());
    List<Constraint> order = elimination.order();
    pairs = order.stream().map(c -> new PairUnknown(c, set)).toArray(PairUnknown[]::new);
    system =
        new ScalarMatrix(
            pairs,
            elimination.below(),
            (row, column) -> ConstraintMatrix.weight(set, order.get(row), order.get(column)));
    free = new double[3 * set.atomCount()];
  }

  @Override
  public void projectVelocities(Batch batch) {
    findRates(batch.position, batch.velocity);
    system.factor();
    system.solve();
    correct(batch.velocity);
  }

  @Override
  public void restorePositions(Batch batch, double time) {
    double[] q = batch.position;
    System.arraycopy(q, 0, free, 0, q.length);
    for (int done = 0; !findErrors(q); done++) {
      if (done == MAX_ITERATIONS) {
        Arrays.fill(q, Double.NaN);
        return;
      }
      system.solve();
      correct(q);
    }
    double[] v = batch.velocity;
    double rate = 1 / time;
    for (int k = 0; k < q.length; k++) {
      v[k] += (q[k] - free[k]) * rate;
    }
  }

  /**
   * Stores each constraint's vector and diagonal entry, and sets the right-hand side to the rate at
   * which half its squared length grows.
   */
  private void findRates(double[] q, double[] v) {
    for (PairUnknown pair : pairs) {
      int i = pair.tail;
      int j = pair.head;
      double x = q[j] - q[i];
      double y = q[j + 1] - q[i + 1];
      double z = q[j + 2] - q[i + 2];
      pair.value = dot(x, y, z, v[j] - v[i], v[j + 1] - v[i + 1], v[j + 2] - v[i + 2]);
      pair.entry = (pair.tailWeight - pair.headWeight) * dot(x, y, z, x, y, z);
      pair.x = x;
      pair.y = y;
      pair.z = z;
    }
  }

  /** Finds the excess in each half squared length, and returns whether all are small enough. */
  private boolean findErrors(double[] q) {
    boolean met = true;
    for (PairUnknown pair : pairs) {
      double x = q[pair.head] - q[pair.tail];
      double y = q[pair.head + 1] - q[pair.tail + 1];
      double z = q[pair.head + 2] - q[pair.tail + 2];
      pair.value = 0.5 * (dot(x, y, z, x, y, z) - pair.square);
      met = met && Math.abs(pair.value) <= TOLERANCE * pair.square;
    }
    return met;
  }

  /** Pulls each constraint's atoms together along its vector, by its multiplier. */
  private void correct(double[] points) {
    for (PairUnknown pair : pairs) {
      pull(points, pair.tail, pair.value * pair.tailWeight, pair);
      pull(points, pair.head, pair.value * pair.headWeight, pair);
    }
  }

  private static void pull(double[] points, int at, double factor, PairUnknown pair) {
    points[at] = Math.fma(factor, pair.x, points[at]);
    points[at + 1] = Math.fma(factor, pair.y, points[at + 1]);
    points[at + 2] = Math.fma(factor, pair.z, points[at + 2]);
  }

  private static double dot(double ax, double ay, double az, double bx, double by, double bz) {
    return Math.fma(ax, bx, Math.fma(ay, by, az * bz));
  }
}
