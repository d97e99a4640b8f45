package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.FloatVector;

/**
 * Computes the geometry of a list of dihedrals, one row for each, and turns their dV/dφ into
 * gradients on the bond vectors.
 *
 * <p>The angle computed is χ, between the normals of the two planes. For atoms ordered by {@link
 * #forwards}, the dihedral is φ = χ + {@link #offset}.
 */
final class Torsions {
  /** Added to the squares of the normals, so that collinear atoms cause no division by zero. */
  private static final float TINY = 1e-14f;

  final float[] sines;
  final float[] cosines;

  /** dV/dφ for each dihedral, which the caller's stages compute from the sines and cosines. */
  final float[] slopes;

  private final LaneBonds bonds;
  private final PlanePair[] planePairs;
  private final Plane[] planes;

  /** Each plane's unit normal, along its outer bond × its central bond. */
  private final float[] normals;

  // One row per plane: the cosecant and cotangent of the angle between its bonds, and the
  // derivative of V with respect to its rotation about the central bond.
  private final float[] cosecants;
  private final float[] cotangents;
  private final float[] torques;

  /**
   * The plane of an outer bond and a central bond, given by their row offsets. Dihedrals about the
   * same bond share planes.
   */
  private record Plane(int outer, int axis) {}

  /** The indices of a dihedral's two planes. */
  private record PlanePair(int first, int second) {}

  Torsions(List<int[]> quadruples, LaneBonds bonds) {
    this.bonds = bonds;
    Map<Plane, Integer> indices = new LinkedHashMap<>();
    planePairs = new PlanePair[quadruples.size()];
    for (int torsion = 0; torsion < planePairs.length; torsion++) {
      int[] atoms = quadruples.get(torsion);
      int axis = bonds.row(atoms[1], atoms[2]);
      Plane first = new Plane(bonds.row(atoms[0], atoms[1]), axis);
      Plane second = new Plane(bonds.row(atoms[2], atoms[3]), axis);
      planePairs[torsion] =
          new PlanePair(
              indices.computeIfAbsent(first, unused -> indices.size()),
              indices.computeIfAbsent(second, unused -> indices.size()));
    }
    planes = indices.keySet().toArray(Plane[]::new);
    sines = new float[planePairs.length * COUNT];
    cosines = new float[sines.length];
    slopes = new float[sines.length];
    normals = new float[planes.length * POINT];
    cosecants = new float[planes.length * COUNT];
    cotangents = new float[cosecants.length];
    torques = new float[cosecants.length];
  }

  /**
   * Orders four atoms so that the middle two ascend. Reversing a dihedral does not change its
   * angle.
   */
  static int[] forwards(int i, int j, int k, int l) {
    return j < k ? new int[] {i, j, k, l} : new int[] {l, k, j, i};
  }

  static double offset(int[] atoms) {
    return (atoms[0] < atoms[1]) == (atoms[2] < atoms[3]) ? Math.PI : 0;
  }

  /**
   * Returns the stages that compute the angles, then {@code findSlopes}, then the stages that apply
   * the chain rule.
   */
  List<Runnable> stagesAround(Runnable... findSlopes) {
    List<Runnable> stages = new ArrayList<>(List.of(this::findNormals, this::findAngles));
    stages.addAll(List.of(findSlopes));
    stages.add(this::gatherTorques);
    stages.add(this::addGradient);
    return stages;
  }

  private void findNormals() {
    float[] direction = bonds.direction;
    for (int plane = 0; plane < planes.length; plane++) {
      int u = 3 * planes[plane].outer;
      int v = 3 * planes[plane].axis;
      FloatVector ux = F32.cast(fromArray(FLOATS, direction, u));
      FloatVector uy = F32.cast(fromArray(FLOATS, direction, u + Y));
      FloatVector uz = F32.cast(fromArray(FLOATS, direction, u + Z));
      FloatVector vx = fromArray(FLOATS, direction, v);
      FloatVector vy = fromArray(FLOATS, direction, v + Y);
      FloatVector vz = fromArray(FLOATS, direction, v + Z);
      FloatVector nx = uy.mul(vz).sub(uz.mul(vy));
      FloatVector ny = uz.mul(vx).sub(ux.mul(vz));
      FloatVector nz = ux.mul(vy).sub(uy.mul(vx));
      FloatVector square = nx.fma(nx, ny.fma(ny, nz.fma(nz, broadcast(FLOATS, TINY))));
      FloatVector overSine = F32.cast(broadcast(FLOATS, 1f)).div(square.sqrt());
      nx.mul(overSine).intoArray(normals, plane * POINT);
      ny.mul(overSine).intoArray(normals, plane * POINT + Y);
      nz.mul(overSine).intoArray(normals, plane * POINT + Z);
      overSine.intoArray(cosecants, plane * COUNT);
      ux.fma(vx, uy.fma(vy, uz.mul(vz))).mul(overSine).intoArray(cotangents, plane * COUNT);
    }
  }

  private void findAngles() {
    for (int torsion = 0; torsion < planePairs.length; torsion++) {
      PlanePair pair = planePairs[torsion];
      int m = pair.first * POINT;
      int n = pair.second * POINT;
      int a = 3 * planes[pair.first].outer;
      FloatVector mx = F32.cast(fromArray(FLOATS, normals, m));
      FloatVector my = F32.cast(fromArray(FLOATS, normals, m + Y));
      FloatVector mz = F32.cast(fromArray(FLOATS, normals, m + Z));
      FloatVector nx = fromArray(FLOATS, normals, n);
      FloatVector ny = fromArray(FLOATS, normals, n + Y);
      FloatVector nz = fromArray(FLOATS, normals, n + Z);
      FloatVector ax = F32.cast(fromArray(FLOATS, bonds.direction, a));
      FloatVector ay = F32.cast(fromArray(FLOATS, bonds.direction, a + Y));
      FloatVector az = F32.cast(fromArray(FLOATS, bonds.direction, a + Z));
      FloatVector cosecant = fromArray(FLOATS, cosecants, pair.first * COUNT);
      mx.fma(nx, my.fma(ny, mz.mul(nz))).intoArray(cosines, torsion * COUNT);
      ax.fma(nx, ay.fma(ny, az.mul(nz))).mul(cosecant).intoArray(sines, torsion * COUNT);
    }
  }

  private void gatherTorques() {
    Arrays.fill(torques, 0);
    for (int torsion = 0; torsion < planePairs.length; torsion++) {
      int first = planePairs[torsion].first * COUNT;
      int second = planePairs[torsion].second * COUNT;
      FloatVector slope = fromArray(FLOATS, slopes, torsion * COUNT);
      F32.cast(fromArray(FLOATS, torques, first)).add(slope).intoArray(torques, first);
      F32.cast(fromArray(FLOATS, torques, second)).sub(slope).intoArray(torques, second);
    }
  }

  private void addGradient() {
    float[] gradient = bonds.gradient;
    for (int plane = 0; plane < planes.length; plane++) {
      int outer = planes[plane].outer;
      int axis = planes[plane].axis;
      FloatVector torque = F32.cast(fromArray(FLOATS, torques, plane * COUNT));
      FloatVector onOuter =
          torque
              .mul(fromArray(FLOATS, cosecants, plane * COUNT))
              .mul(fromArray(FLOATS, bonds.inverseLength, outer));
      FloatVector onAxis =
          torque
              .neg()
              .mul(fromArray(FLOATS, cotangents, plane * COUNT))
              .mul(fromArray(FLOATS, bonds.inverseLength, axis));
      for (int i = 0; i < POINT; i += COUNT) {
        FloatVector normal = F32.cast(fromArray(FLOATS, normals, plane * POINT + i));
        normal
            .fma(onOuter, fromArray(FLOATS, gradient, 3 * outer + i))
            .intoArray(gradient, 3 * outer + i);
        normal
            .fma(onAxis, fromArray(FLOATS, gradient, 3 * axis + i))
            .intoArray(gradient, 3 * axis + i);
      }
    }
  }
}
