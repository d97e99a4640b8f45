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
 * Triplets of atoms, each made of two bond vectors u and v that meet at the middle atom. A triplet
 * carries a harmonic angle, and is also a plane of the dihedrals about either bond, so its geometry
 * is computed once for all of them.
 */
final class Triplets {
  /** Added to sin²θ, so that collinear atoms cause no division by zero. */
  private static final float TINY = 1e-14f;

  /**
   * A triplet's six fields are the unit vectors of its bonds: u, and then v from offset {@link #V}.
   */
  private static final int FIELDS = 6;

  private static final int V = POINT;

  /** Each triplet's unit normal, along u × v, in {@link Blocks} of three fields. */
  final float[] normals;

  /**
   * The derivatives of the energy with respect to each plane's rotation about its bonds v and u, in
   * blocks of two fields. The dihedrals add to them.
   */
  final float[] torques;

  private final AtomBonds bonds;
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

  /** Creates a triplet for each angle, and for any other three successive atoms of a dihedral. */
  Triplets(List<Angle> terms, List<int[]> quadruples, AtomBonds bonds) {
    this.bonds = bonds;
    List<List<Integer>> triplets = new ArrayList<>();
    terms.forEach(term -> add(triplets, key(term.i(), term.j(), term.k())));
    for (int[] atoms : quadruples) {
      for (int k = 0; k < 2; k++) {
        if (!indices.containsKey(key(atoms[k], atoms[k + 1], atoms[k + 2]))) {
          add(triplets, key(atoms[k], atoms[k + 1], atoms[k + 2]));
        }
      }
    }
    us = triplets.stream().mapToInt(atoms -> bonds.slot(atoms.get(0), atoms.get(1))).toArray();
    vs = triplets.stream().mapToInt(atoms -> bonds.slot(atoms.get(1), atoms.get(2))).toArray();
    restAngles = Blocks.allocate(us.length, 1);
    stiffnesses = Blocks.allocate(us.length, 1);
    for (int triplet = 0; triplet < terms.size(); triplet++) {
      Angle term = terms.get(triplet);
      boolean headToTail = (term.i() < term.j()) == (term.j() < term.k());
      restAngles[triplet] = (float) (headToTail ? Math.PI - term.angle() : term.angle());
      stiffnesses[triplet] = (float) term.stiffness();
    }
    arms = Blocks.allocate(us.length, FIELDS);
    normals = Blocks.allocate(us.length, 3);
    torques = Blocks.allocate(us.length, 2);
    sines = Blocks.allocate(us.length, 1);
    cosines = Blocks.allocate(us.length, 1);
    angles = Blocks.allocate(us.length, 1);
    energies = Blocks.allocate(us.length, 1);
  }

  /** Orders a triplet with its lower outer atom first, which is the end of bond u. */
  private static List<Integer> key(int i, int j, int k) {
    return List.of(Math.min(i, k), j, Math.max(i, k));
  }

  private void add(List<List<Integer>> triplets, List<Integer> atoms) {
    indices.putIfAbsent(atoms, triplets.size());
    triplets.add(atoms);
  }

  /** Returns the index of the triplet i–j–k. */
  int index(int i, int j, int k) {
    return requireNonNull(indices.get(key(i, j, k)));
  }

  /**
   * Returns the stages that compute the angles, then {@code findTorques}, then the stages that
   * apply the chain rule.
   */
  List<Runnable> stagesAround(List<Runnable> findTorques, double[] energy) {
    List<Runnable> stages = new ArrayList<>(List.of(this::gather, this::measure));
    stages.add(() -> FloatMath.angles(sines, cosines, angles));
    stages.addAll(findTorques);
    stages.addAll(List.of(this::findGradient, () -> energy[0] += scatter()));
    return stages;
  }

  private void gather() {
    float[] direction = bonds.direction;
    for (int triplet = 0; triplet < us.length; triplet++) {
      int at = Blocks.at(triplet, FIELDS);
      int u = us[triplet];
      int v = vs[triplet];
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
    for (int triplet = 0; triplet < sines.length; triplet += COUNT) {
      int at = FIELDS * triplet;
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
      nx.mul(cosecant).intoArray(normals, 3 * triplet);
      ny.mul(cosecant).intoArray(normals, 3 * triplet + Y);
      nz.mul(cosecant).intoArray(normals, 3 * triplet + Z);
      sine.intoArray(sines, triplet);
      ux.fma(vx, uy.fma(vy, uz.mul(vz))).intoArray(cosines, triplet);
    }
  }

  /**
   * Overwrites each bond's direction in {@link #arms} with the gradient on that bond times its
   * length.
   */
  private void findGradient() {
    for (int triplet = 0; triplet < sines.length; triplet += COUNT) {
      FloatVector excess =
          F32.cast(fromArray(FLOATS, angles, triplet)).sub(fromArray(FLOATS, restAngles, triplet));
      FloatVector slope = excess.mul(fromArray(FLOATS, stiffnesses, triplet));
      slope.mul(excess).mul(0.5f).intoArray(energies, triplet);
      FloatVector cosecant = F32.cast(broadcast(FLOATS, 1f)).div(fromArray(FLOATS, sines, triplet));
      FloatVector cosine = F32.cast(fromArray(FLOATS, cosines, triplet));
      FloatVector aboutV = fromArray(FLOATS, torques, 2 * triplet);
      FloatVector aboutU = fromArray(FLOATS, torques, 2 * triplet + COUNT);
      FloatVector bend = slope.mul(cosecant);
      FloatVector twistU = cosine.fma(aboutU, aboutV).mul(cosecant);
      FloatVector twistV = cosine.fma(aboutV, aboutU).mul(cosecant).neg();
      for (int axis = 0; axis < POINT; axis += COUNT) {
        int at = FIELDS * triplet + axis;
        FloatVector u = F32.cast(fromArray(FLOATS, arms, at));
        FloatVector v = F32.cast(fromArray(FLOATS, arms, at + V));
        FloatVector normal = F32.cast(fromArray(FLOATS, normals, 3 * triplet + axis));
        u.mul(cosine).sub(v).fma(bend, normal.mul(twistU)).intoArray(arms, at);
        v.mul(cosine).sub(u).fma(bend, normal.mul(twistV)).intoArray(arms, at + V);
      }
    }
  }

  /** Adds each triplet's gradients to those of its bonds, and returns the total angle energy. */
  private double scatter() {
    float[] gradient = bonds.gradient;
    double energy = 0;
    for (int triplet = 0; triplet < us.length; triplet++) {
      int at = Blocks.at(triplet, FIELDS);
      int u = us[triplet];
      int v = vs[triplet];
      gradient[u] += arms[at];
      gradient[u + Y] += arms[at + Y];
      gradient[u + Z] += arms[at + Z];
      gradient[v] += arms[at + V];
      gradient[v + Y] += arms[at + V + Y];
      gradient[v + Z] += arms[at + V + Z];
      energy += energies[triplet];
    }
    return energy;
  }
}
