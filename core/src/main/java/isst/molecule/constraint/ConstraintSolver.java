package isst.molecule.constraint;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Lanes.I32;
import static isst.simd.Lanes.INTS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.model.Batch;
import isst.model.Constraints;
import isst.molecule.Topology.Constraint;
import isst.simd.Pipeline;
import isst.simd.Points;
import java.util.Arrays;
import java.util.Optional;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Enforces the constraints on a batch by solving for all their Lagrange multipliers at once.
 *
 * <p>The matrix is factored once a step. The factorisation is used to project the velocities, and
 * then as the Jacobian in Newton's method for the positions. The solver works in single precision
 * on bond vectors and corrections, which are short; positions and velocities stay in double.
 */
public final class ConstraintSolver implements Constraints {
  /** The relative error allowed in a length. With rounding, the true error stays under 10⁻⁶. */
  static final float TOLERANCE = 7e-7f;

  static final int MAX_ITERATIONS = 100;

  /** A constraint is redundant if its pivot is less than this fraction of its diagonal entry. */
  private static final float MIN_PIVOT = 1e-5f;

  private final ConstraintMatrix matrix;
  private final float[] multipliers;
  private final int[] tails;
  private final int[] heads;
  private final FixedPair[] pairs;

  /** Each constraint's vector at the position where the matrix was factored. */
  private final float[] bonds;

  /** Each constraint's vector, or its relative velocity, before any correction. */
  private final float[] uncorrected;

  /** The correction to each atom's position or velocity. */
  private final float[] corrections;

  /** Each lane's largest relative error. */
  private final float[] errors = new float[COUNT];

  /**
   * A mask: 1 in the lanes that are still iterating, and 0 in the rest, whose corrections then stay
   * exactly as they are.
   */
  private final float[] active = new float[COUNT];

  private final Pipeline projection;
  private final Pipeline opening;
  private final Pipeline iteration;
  private final Pipeline closing;
  private Batch batch = new Batch(0);
  private double time;

  /** A constraint, with the offsets and inverse masses of its atoms. */
  private record FixedPair(
      int tail, int head, float tailWeight, float headWeight, float square, float overSquare) {}

  /** Creates a solver for one thread. */
  public ConstraintSolver(ConstraintSet set) {
    matrix = new ConstraintMatrix(set, Elimination.of(set.constraints()));
    multipliers = matrix.system.values;
    tails = matrix.order.stream().mapToInt(Constraint::i).toArray();
    heads = matrix.order.stream().mapToInt(Constraint::j).toArray();
    pairs = matrix.order.stream().map(c -> pair(set, c)).toArray(FixedPair[]::new);
    bonds = new float[pairs.length * POINT];
    uncorrected = new float[bonds.length];
    corrections = new float[set.atomCount() * POINT];
    projection =
        new Pipeline(
            () -> Points.differences(batch.position, tails, heads, bonds),
            () -> matrix.assemble(bonds),
            matrix.system::factor,
            () -> Points.differences(batch.velocity, tails, heads, uncorrected),
            this::findRates,
            matrix.system::solve,
            this::addCorrections,
            () -> Points.addScaled(corrections, 1, batch.velocity));
    opening =
        new Pipeline(
            () -> Points.differences(batch.position, tails, heads, uncorrected), this::findErrors);
    iteration = new Pipeline(matrix.system::solve, this::addCorrections, this::findErrors);
    closing =
        new Pipeline(
            () -> Points.addScaled(corrections, 1, batch.position),
            () -> Points.addScaled(corrections, 1 / time, batch.velocity));
  }

  private static FixedPair pair(ConstraintSet set, Constraint constraint) {
    double square = constraint.length() * constraint.length();
    return new FixedPair(
        constraint.i() * POINT,
        constraint.j() * POINT,
        (float) set.inverseMass(constraint.i()),
        (float) -set.inverseMass(constraint.j()),
        (float) square,
        (float) (1 / square));
  }

  @Override
  public void projectVelocities(Batch batch) {
    this.batch = batch;
    Arrays.fill(corrections, 0);
    Arrays.fill(active, 1);
    projection.run();
  }

  @Override
  public void restorePositions(Batch batch, double time) {
    this.batch = batch;
    this.time = time;
    Arrays.fill(corrections, 0);
    opening.run();
    for (int done = 0; done < MAX_ITERATIONS && markActive(); done++) {
      iteration.run();
    }
    closing.run();
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (!(errors[lane] <= TOLERANCE)) {
        for (int i = lane; i < batch.position.length; i += COUNT) {
          batch.position[i] = Double.NaN;
        }
      }
    }
  }

  /** Returns a constraint that the others already imply at a position, if there is one. */
  Optional<Constraint> findRedundant(double[] position) {
    Batch still = new Batch(position.length);
    still.fill(position);
    projectVelocities(still);
    for (int c = 0; c < pairs.length; c++) {
      float diagonal = (pairs[c].tailWeight - pairs[c].headWeight) * pairs[c].square;
      if (!(matrix.system.entries[c * COUNT] > MIN_PIVOT * diagonal)) {
        return Optional.of(matrix.order.get(c));
      }
    }
    return Optional.empty();
  }

  /** Marks the lanes in use that have neither converged nor failed; false if there are none. */
  private boolean markActive() {
    boolean any = false;
    for (int lane = 0; lane < COUNT; lane++) {
      boolean unfinished = lane < batch.walkers && errors[lane] > TOLERANCE;
      active[lane] = unfinished ? 1 : 0;
      any |= unfinished;
    }
    return any;
  }

  /** Sets the right-hand side to the rate at which each half squared length grows. */
  private void findRates() {
    for (int c = 0; c < pairs.length; c++) {
      int at = c * POINT;
      FloatVector rx = F32.cast(fromArray(FLOATS, bonds, at));
      FloatVector ry = F32.cast(fromArray(FLOATS, bonds, at + Y));
      FloatVector rz = F32.cast(fromArray(FLOATS, bonds, at + Z));
      FloatVector vx = fromArray(FLOATS, uncorrected, at);
      FloatVector vy = fromArray(FLOATS, uncorrected, at + Y);
      FloatVector vz = fromArray(FLOATS, uncorrected, at + Z);
      rx.fma(vx, ry.fma(vy, rz.mul(vz))).intoArray(multipliers, c * COUNT);
    }
  }

  /** Sets the right-hand side to the excess in each half squared length. */
  private void findErrors() {
    // Non-negative floats sort like their bit patterns, with NaN last, and integer max is faster.
    IntVector largest = IntVector.zero(INTS);
    for (int c = 0; c < pairs.length; c++) {
      FixedPair pair = pairs[c];
      FloatVector x =
          F32.cast(fromArray(FLOATS, corrections, pair.head))
              .sub(fromArray(FLOATS, corrections, pair.tail))
              .add(fromArray(FLOATS, uncorrected, c * POINT));
      FloatVector y =
          F32.cast(fromArray(FLOATS, corrections, pair.head + Y))
              .sub(fromArray(FLOATS, corrections, pair.tail + Y))
              .add(fromArray(FLOATS, uncorrected, c * POINT + Y));
      FloatVector z =
          F32.cast(fromArray(FLOATS, corrections, pair.head + Z))
              .sub(fromArray(FLOATS, corrections, pair.tail + Z))
              .add(fromArray(FLOATS, uncorrected, c * POINT + Z));
      FloatVector excess = x.fma(x, y.fma(y, z.fma(z, broadcast(FLOATS, -pair.square)))).mul(0.5f);
      excess.intoArray(multipliers, c * COUNT);
      largest = I32.cast(excess.mul(pair.overSquare).abs().reinterpretAsInts()).max(largest);
    }
    F32.cast(I32.cast(largest).reinterpretAsFloats()).intoArray(errors, 0);
  }

  /** Pulls each constraint's atoms together along its bond, by its multiplier. */
  private void addCorrections() {
    FloatVector mask = fromArray(FLOATS, active, 0);
    for (int c = 0; c < pairs.length; c++) {
      FixedPair pair = pairs[c];
      FloatVector pull = F32.cast(fromArray(FLOATS, multipliers, c * COUNT)).mul(mask);
      FloatVector onTail = pull.mul(pair.tailWeight);
      FloatVector onHead = pull.mul(pair.headWeight);
      for (int axis = 0; axis < POINT; axis += COUNT) {
        FloatVector bond = F32.cast(fromArray(FLOATS, bonds, c * POINT + axis));
        bond.fma(onTail, fromArray(FLOATS, corrections, pair.tail + axis))
            .intoArray(corrections, pair.tail + axis);
        bond.fma(onHead, fromArray(FLOATS, corrections, pair.head + axis))
            .intoArray(corrections, pair.head + axis);
      }
    }
  }
}
