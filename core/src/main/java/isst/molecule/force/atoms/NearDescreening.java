package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.BornAtom;
import isst.simd.FloatMath;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Descreening between the pairs that are too close for {@link FarDescreening}: about five for each
 * atom. These pairs are listed again at every evaluation, and use the exact formula.
 */
final class NearDescreening {
  private static final int FIELDS = 5;

  // The offsets of an entry's fields. DISTANCE holds r² until findShells runs, and integrate
  // overwrites NEAR and FAR with its results.
  private static final int INNER = 0;
  private static final int SPHERE = COUNT;
  private static final int DISTANCE = 2 * COUNT;
  private static final int NEAR = 3 * COUNT;
  private static final int FAR = 4 * COUNT;
  private static final int INTEGRAL = NEAR;
  private static final int F_OVER_R = FAR;

  private final Tiles tiles;
  private final FarDescreening far;
  private final float[] innerRadii;
  private final float[] screeningRadii;

  /** The rows of the current tile that contain a close pair. */
  private final int[] nearRows;

  private int rowCount;

  /** Entries 2k and 2k + 1 are the two atoms of a pair, each descreened by the other. */
  private int[] atoms = new int[0];

  private float[] entries = new float[0];
  private float[] logs = new float[0];
  private int count;

  NearDescreening(List<BornAtom> parameters, Tiles tiles, FarDescreening far) {
    this.tiles = tiles;
    this.far = far;
    innerRadii = tiles.ring.forOwners(i -> parameters.get(i).innerRadius());
    screeningRadii = tiles.ring.forOwners(i -> parameters.get(i).screeningRadius());
    nearRows = new int[tiles.ring.band()];
  }

  void clear() {
    count = 0;
  }

  void findRows() {
    float[] inverseSquares = far.inverseSquares;
    int found = 0;
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      nearRows[found] = row;
      FloatVector overR2 = F32.cast(fromArray(FLOATS, inverseSquares, row * COUNT));
      found += overR2.lt(broadcast(FLOATS, Float.MIN_NORMAL)).anyTrue() ? 1 : 0;
    }
    rowCount = found;
  }

  /**
   * Lists the current tile's close pairs by owner atom, so that their order does not depend on the
   * vector width.
   */
  void list() {
    Ring ring = tiles.ring;
    if (count + 2 * COUNT * rowCount > atoms.length) {
      grow(2 * (count + 2 * COUNT * rowCount));
    }
    for (int lane = 0; lane < Math.min(COUNT, ring.atoms() - tiles.owner); lane++) {
      for (int k = 0; k < rowCount; k++) {
        int at = nearRows[k] * COUNT + lane;
        if (far.inverseSquares[at] == 0) {
          int i = tiles.owner + lane;
          int ahead = i + tiles.offset + nearRows[k];
          int j = ahead < ring.size() ? ahead : ahead - ring.size();
          if (j < ring.atoms()) {
            add(i, j, far.squares[at]);
            add(j, i, far.squares[at]);
          }
        }
      }
    }
  }

  private void add(int atom, int neighbour, float square) {
    int at = Blocks.at(count, FIELDS);
    entries[at + INNER] = innerRadii[atom];
    entries[at + SPHERE] = screeningRadii[neighbour];
    entries[at + DISTANCE] = square;
    atoms[count++] = atom;
  }

  private void grow(int capacity) {
    atoms = Arrays.copyOf(atoms, Blocks.padded(capacity));
    entries = Arrays.copyOf(entries, atoms.length * FIELDS);
    logs = new float[atoms.length];
  }

  /** Returns the stages that add the listed pairs' terms to each atom's descreening integral. */
  List<Runnable> stages(float[] integrals) {
    return List.of(
        this::findShells,
        () -> FloatMath.log(logs, Blocks.padded(count)),
        this::integrate,
        () -> addTo(integrals));
  }

  /**
   * Computes each entry's distance, and the limits near and far that {@code GeneralisedBorn.Shell}
   * defines.
   */
  private void findShells() {
    float[] fields = entries;
    for (int entry = 0; entry < count; entry += COUNT) {
      int at = FIELDS * entry;
      FloatVector r = F32.cast(fromArray(FLOATS, fields, at + DISTANCE)).sqrt();
      FloatVector s = fromArray(FLOATS, fields, at + SPHERE);
      FloatVector inner = fromArray(FLOATS, fields, at + INNER);
      FloatVector lower = r.sub(s).abs();
      FloatVector upper = r.add(s);
      lower = lower.blend(inner, lower.lt(inner)).blend(inner, upper.lt(inner));
      upper = upper.blend(inner, upper.lt(inner));
      FloatVector overBoth = F32.cast(broadcast(FLOATS, 1f)).div(lower.mul(upper));
      r.intoArray(fields, at + DISTANCE);
      upper.mul(overBoth).intoArray(fields, at + NEAR);
      lower.mul(overBoth).intoArray(fields, at + FAR);
      lower.div(upper).intoArray(logs, entry);
    }
  }

  private void integrate() {
    float[] fields = entries;
    for (int entry = 0; entry < count; entry += COUNT) {
      int at = FIELDS * entry;
      FloatVector r = F32.cast(fromArray(FLOATS, fields, at + DISTANCE));
      FloatVector s = F32.cast(fromArray(FLOATS, fields, at + SPHERE));
      FloatVector near = F32.cast(fromArray(FLOATS, fields, at + NEAR));
      FloatVector farther = fromArray(FLOATS, fields, at + FAR);
      FloatVector log = fromArray(FLOATS, logs, entry);
      FloatVector one = F32.cast(broadcast(FLOATS, 1f));
      FloatVector inside = one.div(fromArray(FLOATS, fields, at + INNER)).sub(near);
      FloatVector engulfed = F32.cast(broadcast(FLOATS, 0f)).blend(inside, r.lt(s));
      FloatVector overR = one.div(r);
      FloatVector quarterOverR = overR.mul(0.25f);
      FloatVector halfGap = near.sub(farther).mul(0.5f);
      FloatVector squares = halfGap.mul(near.add(farther));
      FloatVector partial = s.sub(r).mul(s.add(r)).fma(squares, log);
      partial.fma(quarterOverR, halfGap.add(engulfed)).intoArray(fields, at + INTEGRAL);
      FloatVector steepness = F32.cast(s.fma(s, r.mul(r)).fma(squares, log));
      F32.cast(steepness.mul(quarterOverR.mul(overR.mul(overR)))).intoArray(fields, at + F_OVER_R);
    }
  }

  private void addTo(float[] integrals) {
    for (int entry = 0; entry < count; entry++) {
      integrals[atoms[entry]] += entries[Blocks.at(entry, FIELDS) + INTEGRAL];
    }
  }

  /** Adds the gradient, given the derivatives of V with respect to the descreening integrals. */
  void addGradient(float[] byIntegrals, double[] position, double[] gradient) {
    for (int entry = 0; entry < count; entry += 2) {
      int at = Blocks.at(entry, FIELDS) + F_OVER_R;
      int i = atoms[entry];
      int j = atoms[entry + 1];
      double fOverR = byIntegrals[i] * entries[at] + byIntegrals[j] * entries[at + 1];
      double x = fOverR * (position[3 * i] - position[3 * j]);
      double y = fOverR * (position[3 * i + 1] - position[3 * j + 1]);
      double z = fOverR * (position[3 * i + 2] - position[3 * j + 2]);
      gradient[3 * i] -= x;
      gradient[3 * i + 1] -= y;
      gradient[3 * i + 2] -= z;
      gradient[3 * j] += x;
      gradient[3 * j + 1] += y;
      gradient[3 * j + 2] += z;
    }
  }
}
