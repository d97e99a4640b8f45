package isst.molecule.constraint;

import static isst.molecule.constraint.ConstraintSolver.MOST_ITERATIONS;
import static isst.molecule.constraint.ConstraintSolver.TOLERANCE;

import isst.model.Batch;
import isst.model.Constraints;
import isst.molecule.Topology.Constraint;
import java.util.Arrays;
import java.util.List;

/**
 * The method of {@link ConstraintSolver} for a batch of one walker, in double precision.
 *
 * <p>Each multiplier depends on its neighbours', so vectors would have to be gathered for every
 * operation, which costs more than the operation. So this is scalar.
 */
public final class SingleSolver implements Constraints {
  private final Rod[] rods;
  private final SingleSystem system;

  /** The position after the free drift. */
  private final double[] free;

  /** A constraint, which is also an unknown of the system. */
  private static final class Rod extends SingleSystem.Unknown {
    // Where its atoms' coordinates start.
    final int tail;
    final int head;

    final double tailWeight;
    final double headWeight;
    final double square;

    Rod(Constraint constraint, ConstraintSet set) {
      tail = 3 * constraint.i();
      head = 3 * constraint.j();
      tailWeight = set.inverseMass(constraint.i());
      headWeight = -set.inverseMass(constraint.j());
      square = constraint.length() * constraint.length();
    }
  }

  /** Creates a solver for one thread. */
  public SingleSolver(ConstraintSet set) {
    Elimination elimination = Elimination.of(set.constraints());
    List<Constraint> order = elimination.order();
    rods = order.stream().map(constraint -> new Rod(constraint, set)).toArray(Rod[]::new);
    system =
        new SingleSystem(
            rods,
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
      if (done == MOST_ITERATIONS) {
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

  /** Takes the rods' vectors, and the rate at which each half squared length grows. */
  private void findRates(double[] q, double[] v) {
    for (Rod rod : rods) {
      int i = rod.tail;
      int j = rod.head;
      double x = q[j] - q[i];
      double y = q[j + 1] - q[i + 1];
      double z = q[j + 2] - q[i + 2];
      rod.value = dot(x, y, z, v[j] - v[i], v[j + 1] - v[i + 1], v[j + 2] - v[i + 2]);
      rod.entry = (rod.tailWeight - rod.headWeight) * dot(x, y, z, x, y, z);
      rod.x = x;
      rod.y = y;
      rod.z = z;
    }
  }

  /** Finds the excess in each half squared length, and returns whether all are small enough. */
  private boolean findErrors(double[] q) {
    boolean met = true;
    for (Rod rod : rods) {
      double x = q[rod.head] - q[rod.tail];
      double y = q[rod.head + 1] - q[rod.tail + 1];
      double z = q[rod.head + 2] - q[rod.tail + 2];
      rod.value = 0.5 * (dot(x, y, z, x, y, z) - rod.square);
      met = met && Math.abs(rod.value) <= TOLERANCE * rod.square;
    }
    return met;
  }

  /** Pulls each rod's atoms together along its vector, by its multiplier. */
  private void correct(double[] points) {
    for (Rod rod : rods) {
      pull(points, rod.tail, rod.value * rod.tailWeight, rod);
      pull(points, rod.head, rod.value * rod.headWeight, rod);
    }
  }

  private static void pull(double[] points, int at, double factor, Rod rod) {
    points[at] = Math.fma(factor, rod.x, points[at]);
    points[at + 1] = Math.fma(factor, rod.y, points[at + 1]);
    points[at + 2] = Math.fma(factor, rod.z, points[at + 2]);
  }

  private static double dot(double ax, double ay, double az, double bx, double by, double bz) {
    return Math.fma(ax, bx, Math.fma(ay, by, az * bz));
  }
}
