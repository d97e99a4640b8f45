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
 * Holds a batch on its constraints by solving for all their multipliers at once.
 *
 * <p>The matrix is factored once a step. That projects the velocities, and then serves as the
 * Jacobian in Newton's method for the positions. The solver works in single precision on bond
 * vectors and corrections, which are short; positions and velocities stay in double.
 */
public final class ConstraintSolver implements Constraints {
  /** The relative error allowed in a length. It leaves room for rounding under 10⁻⁶. */
  static final float TOLERANCE = 7e-7f;

  static final int MOST_ITERATIONS = 100;

  /** A constraint follows from earlier ones if they leave less than this of its diagonal entry. */
  private static final float LEAST_PIVOT = 1e-5f;

  private final ConstraintMatrix matrix;
  private final float[] multipliers;
  private final int[] tails;
  private final int[] heads;
  private final Rod[] rods;

  /** A point per constraint: its vector at the position where the matrix was factored. */
  private final float[] bonds;

  /** A point per constraint: its vector, or its rate of change, before any correction. */
  private final float[] uncorrected;

  /** A point per atom. */
  private final float[] corrections;

  /** Each lane's largest relative error. */
  private final float[] errors = new float[COUNT];

  /** 1 in the lanes that are still being corrected. The others' corrections keep their bits. */
  private final float[] active = new float[COUNT];

  private final Pipeline projection;
  private final Pipeline opening;
  private final Pipeline iteration;
  private final Pipeline closing;
  private Batch batch = new Batch(0);
  private double time;

  /** A constraint, with the offsets and inverse masses of its atoms. */
  private record Rod(
      int tail, int head, float tailWeight, float headWeight, float square, float overSquare) {}

  /** Creates a solver for one thread. */
  public ConstraintSolver(ConstraintSet set) {
    matrix = new ConstraintMatrix(set, Elimination.of(set.constraints()));
    multipliers = matrix.system.values;
    tails = matrix.order.stream().mapToInt(Constraint::i).toArray();
    heads = matrix.order.stream().mapToInt(Constraint::j).toArray();
    rods = matrix.order.stream().map(constraint -> rod(set, constraint)).toArray(Rod[]::new);
    bonds = new float[rods.length * POINT];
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

  private static Rod rod(ConstraintSet set, Constraint constraint) {
    double square = constraint.length() * constraint.length();
    return new Rod(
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
    for (int done = 0; done < MOST_ITERATIONS && markActive(); done++) {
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
    for (int c = 0; c < rods.length; c++) {
      float diagonal = (rods[c].tailWeight - rods[c].headWeight) * rods[c].square;
      if (!(matrix.system.entries[c * COUNT] > LEAST_PIVOT * diagonal)) {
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
    for (int c = 0; c < rods.length; c++) {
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
    // Numbers with no sign are in the order of their bits, with NaN last; and integer max is fast.
    IntVector largest = IntVector.zero(INTS);
    for (int c = 0; c < rods.length; c++) {
      Rod rod = rods[c];
      FloatVector x =
          F32.cast(fromArray(FLOATS, corrections, rod.head))
              .sub(fromArray(FLOATS, corrections, rod.tail))
              .add(fromArray(FLOATS, uncorrected, c * POINT));
      FloatVector y =
          F32.cast(fromArray(FLOATS, corrections, rod.head + Y))
              .sub(fromArray(FLOATS, corrections, rod.tail + Y))
              .add(fromArray(FLOATS, uncorrected, c * POINT + Y));
      FloatVector z =
          F32.cast(fromArray(FLOATS, corrections, rod.head + Z))
              .sub(fromArray(FLOATS, corrections, rod.tail + Z))
              .add(fromArray(FLOATS, uncorrected, c * POINT + Z));
      FloatVector excess = x.fma(x, y.fma(y, z.fma(z, broadcast(FLOATS, -rod.square)))).mul(0.5f);
      excess.intoArray(multipliers, c * COUNT);
      largest = I32.cast(excess.mul(rod.overSquare).abs().reinterpretAsInts()).max(largest);
    }
    F32.cast(I32.cast(largest).reinterpretAsFloats()).intoArray(errors, 0);
  }

  /** Pulls each constraint's atoms together along its bond, by its multiplier. */
  private void addCorrections() {
    FloatVector mask = fromArray(FLOATS, active, 0);
    for (int c = 0; c < rods.length; c++) {
      Rod rod = rods[c];
      FloatVector pull = F32.cast(fromArray(FLOATS, multipliers, c * COUNT)).mul(mask);
      FloatVector onTail = pull.mul(rod.tailWeight);
      FloatVector onHead = pull.mul(rod.headWeight);
      for (int axis = 0; axis < POINT; axis += COUNT) {
        FloatVector bond = F32.cast(fromArray(FLOATS, bonds, c * POINT + axis));
        bond.fma(onTail, fromArray(FLOATS, corrections, rod.tail + axis))
            .intoArray(corrections, rod.tail + axis);
        bond.fma(onHead, fromArray(FLOATS, corrections, rod.head + axis))
            .intoArray(corrections, rod.head + axis);
      }
    }
  }
}
