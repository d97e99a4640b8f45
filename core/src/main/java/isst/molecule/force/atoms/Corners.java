package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static java.util.Objects.requireNonNull;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology.Angle;
import isst.simd.FloatMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.FloatVector;

/**
 * Two links u and v that meet at an atom. A corner bears a harmonic angle, and is also a plane of
 * the dihedrals about either link. So it is measured once for all of them.
 */
final class Corners {
  /** Added to sin²θ, so that atoms in line divide nothing by zero. */
  private static final float TINY = 1e-14f;

  /** A corner has the directions of both its links. That of v starts at {@link #V}. */
  private static final int FIELDS = 6;

  private static final int V = POINT;

  /** In {@link Blocks} of three fields: the unit vector along u × v. */
  final float[] normals;

  /** In blocks of two: dV by the plane's rotation about v, and about u. Dihedrals add to them. */
  final float[] torques;

  private final Links links;
  private final Map<List<Integer>, Integer> indices = new HashMap<>();
  private final int[] us;
  private final int[] vs;
  private final float[] restAngles;
  private final float[] stiffnesses;
  private final float[] arms;
  private final float[] sines;
  private final float[] cosines;
  private final float[] angles;
  private final float[] energies;

  /** Creates a corner for each angle, and for any other three successive atoms of a dihedral. */
  Corners(List<Angle> terms, List<int[]> quadruples, Links links) {
    this.links = links;
    List<List<Integer>> corners = new ArrayList<>();
    terms.forEach(term -> add(corners, key(term.i(), term.j(), term.k())));
    for (int[] atoms : quadruples) {
      for (int k = 0; k < 2; k++) {
        if (!indices.containsKey(key(atoms[k], atoms[k + 1], atoms[k + 2]))) {
          add(corners, key(atoms[k], atoms[k + 1], atoms[k + 2]));
        }
      }
    }
    us = corners.stream().mapToInt(atoms -> links.place(atoms.get(0), atoms.get(1))).toArray();
    vs = corners.stream().mapToInt(atoms -> links.place(atoms.get(1), atoms.get(2))).toArray();
    restAngles = Blocks.allocate(us.length, 1);
    stiffnesses = Blocks.allocate(us.length, 1);
    for (int corner = 0; corner < terms.size(); corner++) {
      Angle term = terms.get(corner);
      boolean headToTail = (term.i() < term.j()) == (term.j() < term.k());
      restAngles[corner] = (float) (headToTail ? Math.PI - term.angle() : term.angle());
      stiffnesses[corner] = (float) term.stiffness();
    }
    arms = Blocks.allocate(us.length, FIELDS);
    normals = Blocks.allocate(us.length, 3);
    torques = Blocks.allocate(us.length, 2);
    sines = Blocks.allocate(us.length, 1);
    cosines = Blocks.allocate(us.length, 1);
    angles = Blocks.allocate(us.length, 1);
    energies = Blocks.allocate(us.length, 1);
  }

  /** The link u is that to the lower of the outer atoms. */
  private static List<Integer> key(int i, int j, int k) {
    return List.of(Math.min(i, k), j, Math.max(i, k));
  }

  private void add(List<List<Integer>> corners, List<Integer> atoms) {
    indices.putIfAbsent(atoms, corners.size());
    corners.add(atoms);
  }

  /** The index of the corner at atom j. */
  int index(int i, int j, int k) {
    return requireNonNull(indices.get(key(i, j, k)));
  }

  /** Returns the stages that measure the corners, then those given, then the chain rule. */
  List<Runnable> stagesAround(List<Runnable> findTorques, double[] energy) {
    List<Runnable> stages = new ArrayList<>(List.of(this::gather, this::measure));
    stages.add(() -> FloatMath.angles(sines, cosines, angles));
    stages.addAll(findTorques);
    stages.addAll(List.of(this::findGradient, () -> energy[0] += scatter()));
    return stages;
  }

  private void gather() {
    float[] direction = links.direction;
    for (int corner = 0; corner < us.length; corner++) {
      int at = Blocks.at(corner, FIELDS);
      int u = us[corner];
      int v = vs[corner];
      arms[at] = direction[u];
      arms[at + Y] = direction[u + Y];
      arms[at + Z] = direction[u + Z];
      arms[at + V] = direction[v];
      arms[at + V + Y] = direction[v + Y];
      arms[at + V + Z] = direction[v + Z];
    }
    Arrays.fill(torques, 0);
  }

  private void measure() {
    for (int corner = 0; corner < sines.length; corner += COUNT) {
      int at = FIELDS * corner;
      FloatVector ux = F32.cast(fromArray(FLOATS, arms, at));
      FloatVector uy = F32.cast(fromArray(FLOATS, arms, at + Y));
      FloatVector uz = F32.cast(fromArray(FLOATS, arms, at + Z));
      FloatVector vx = fromArray(FLOATS, arms, at + V);
      FloatVector vy = fromArray(FLOATS, arms, at + V + Y);
      FloatVector vz = fromArray(FLOATS, arms, at + V + Z);
      FloatVector nx = uy.mul(vz).sub(uz.mul(vy));
      FloatVector ny = uz.mul(vx).sub(ux.mul(vz));
      FloatVector nz = ux.mul(vy).sub(uy.mul(vx));
      FloatVector sine = nx.fma(nx, ny.fma(ny, nz.fma(nz, broadcast(FLOATS, TINY)))).sqrt();
      FloatVector cosecant = F32.cast(broadcast(FLOATS, 1f)).div(sine);
      nx.mul(cosecant).intoArray(normals, 3 * corner);
      ny.mul(cosecant).intoArray(normals, 3 * corner + Y);
      nz.mul(cosecant).intoArray(normals, 3 * corner + Z);
      sine.intoArray(sines, corner);
      ux.fma(vx, uy.fma(vy, uz.mul(vz))).intoArray(cosines, corner);
    }
  }

  /** Replaces each link's direction by the gradient on it, times its length. */
  private void findGradient() {
    for (int corner = 0; corner < sines.length; corner += COUNT) {
      FloatVector excess =
          F32.cast(fromArray(FLOATS, angles, corner)).sub(fromArray(FLOATS, restAngles, corner));
      FloatVector slope = excess.mul(fromArray(FLOATS, stiffnesses, corner));
      slope.mul(excess).mul(0.5f).intoArray(energies, corner);
      FloatVector cosecant = F32.cast(broadcast(FLOATS, 1f)).div(fromArray(FLOATS, sines, corner));
      FloatVector cosine = F32.cast(fromArray(FLOATS, cosines, corner));
      FloatVector aboutV = fromArray(FLOATS, torques, 2 * corner);
      FloatVector aboutU = fromArray(FLOATS, torques, 2 * corner + COUNT);
      FloatVector bend = slope.mul(cosecant);
      FloatVector twistU = cosine.fma(aboutU, aboutV).mul(cosecant);
      FloatVector twistV = cosine.fma(aboutV, aboutU).mul(cosecant).neg();
      for (int axis = 0; axis < POINT; axis += COUNT) {
        int at = FIELDS * corner + axis;
        FloatVector u = F32.cast(fromArray(FLOATS, arms, at));
        FloatVector v = F32.cast(fromArray(FLOATS, arms, at + V));
        FloatVector normal = F32.cast(fromArray(FLOATS, normals, 3 * corner + axis));
        u.mul(cosine).sub(v).fma(bend, normal.mul(twistU)).intoArray(arms, at);
        v.mul(cosine).sub(u).fma(bend, normal.mul(twistV)).intoArray(arms, at + V);
      }
    }
  }

  /** Adds the gradients to the links', and returns the angles' energy. */
  private double scatter() {
    float[] gradient = links.gradient;
    double energy = 0;
    for (int corner = 0; corner < us.length; corner++) {
      int at = Blocks.at(corner, FIELDS);
      int u = us[corner];
      int v = vs[corner];
      gradient[u] += arms[at];
      gradient[u + Y] += arms[at + Y];
      gradient[u + Z] += arms[at + Z];
      gradient[v] += arms[at + V];
      gradient[v + Y] += arms[at + V + Y];
      gradient[v + Z] += arms[at + V + Z];
      energy += energies[corner];
    }
    return energy;
  }
}
