package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.GeneralisedBorn;
import isst.simd.FloatMath;
import isst.simd.Pipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** The generalised Born energy of each pair of atoms, given their Born radii. */
final class LaneBornPairs {
  /**
   * Exponents are clamped here: a factor below e⁻³⁰ is negligible, and would lead to slow subnormal
   * numbers.
   */
  private static final float LOWEST_EXPONENT = -30;

  private final float[] radii;
  private final float[] byLogRadii;
  private final LaneAtoms atoms;
  private final float[] charges;
  private final float cutoffSquared;

  // These arrays have one row for each atom after the current one. Forces are −(dV/dr)/r.
  private final float[] squares;
  private final float[] dampings;
  private final float[] forces;

  // The factors by which salt scales a pair's energy and its derivative.
  private final float[] onEnergies;
  private final float[] onSlopes;

  private final Pipeline pipeline;
  private int atom;

  LaneBornPairs(GeneralisedBorn solvent, double cutoff, BornRadii born, LaneAtoms atoms) {
    this.atoms = atoms;
    charges = new float[atoms.count];
    for (int i = 0; i < atoms.count; i++) {
      charges[i] = (float) solvent.atoms().get(i).charge();
    }
    cutoffSquared = (float) (cutoff * cutoff);
    radii = born.radii;
    byLogRadii = born.byLogRadii;
    squares = new float[radii.length];
    dampings = new float[radii.length];
    forces = new float[radii.length];
    onEnergies = new float[radii.length];
    Arrays.fill(onEnergies, 1);
    onSlopes = solvent.kappa() > 0 ? new float[radii.length] : onEnergies;
    List<Runnable> stages = new ArrayList<>();
    stages.add(this::findExponents);
    stages.add(() -> FloatMath.exp(dampings, dampings, (atom + 1) * COUNT, dampings.length));
    if (solvent.kappa() > 0) {
      stages.add(() -> findSaltExponents((float) solvent.kappa()));
      stages.add(() -> FloatMath.exp(onSlopes, onEnergies, (atom + 1) * COUNT, onSlopes.length));
      stages.add(() -> Salt.factors(onSlopes, onEnergies, (atom + 1) * COUNT, onSlopes.length));
    }
    stages.add(this::addEnergies);
    stages.add(this::addGradient);
    pipeline = new Pipeline(stages);
  }

  void run() {
    for (atom = 0; atom < atoms.count - 1; atom++) {
      pipeline.run();
    }
  }

  private void findExponents() {
    float[] position = atoms.position;
    int i = atom * POINT;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector width = F32.cast(fromArray(FLOATS, radii, atom * COUNT)).mul(-4f);
    FloatVector cutoff2 = F32.cast(broadcast(FLOATS, cutoffSquared));
    FloatVector lowest = broadcast(FLOATS, LOWEST_EXPONENT);
    for (int j = atom + 1; j < charges.length; j++) {
      FloatVector dx = ix.sub(fromArray(FLOATS, position, j * POINT));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, j * POINT + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, j * POINT + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.mul(dz)));
      r2 = r2.blend(cutoff2, cutoff2.lt(r2));
      r2.intoArray(squares, j * COUNT);
      FloatVector exponent = r2.div(width.mul(fromArray(FLOATS, radii, j * COUNT)));
      exponent.blend(lowest, exponent.lt(lowest)).intoArray(dampings, j * COUNT);
    }
  }

  private void findSaltExponents(float kappa) {
    FloatVector radius = F32.cast(fromArray(FLOATS, radii, atom * COUNT));
    FloatVector lowest = broadcast(FLOATS, LOWEST_EXPONENT);
    for (int row = (atom + 1) * COUNT; row < radii.length; row += COUNT) {
      FloatVector exponent =
          radius
              .mul(fromArray(FLOATS, radii, row))
              .fma(fromArray(FLOATS, dampings, row), fromArray(FLOATS, squares, row))
              .sqrt()
              .mul(-kappa);
      exponent.blend(lowest, exponent.lt(lowest)).intoArray(onSlopes, row);
    }
  }

  private void addEnergies() {
    int own = atom * COUNT;
    float charge = (float) GeneralisedBorn.SCREENING * charges[atom];
    FloatVector radius = F32.cast(fromArray(FLOATS, radii, own));
    FloatVector cutoff2 = broadcast(FLOATS, cutoffSquared);
    FloatVector byLogRadius = broadcast(FLOATS, 0f);
    for (int j = atom + 1; j < charges.length; j++) {
      int row = j * COUNT;
      FloatVector other = fromArray(FLOATS, radii, row);
      FloatVector r2 = F32.cast(fromArray(FLOATS, squares, row));
      FloatVector damping = F32.cast(fromArray(FLOATS, dampings, row));
      FloatVector product = radius.mul(other);
      FloatVector overSquare = F32.cast(broadcast(FLOATS, 1f)).div(product.fma(damping, r2));
      FloatVector pair = overSquare.sqrt().mul(charge * charges[j]);
      pair.fma(fromArray(FLOATS, onEnergies, row), fromArray(FLOATS, atoms.energy, row))
          .intoArray(atoms.energy, row);
      FloatVector steepness = pair.mul(overSquare).mul(fromArray(FLOATS, onSlopes, row));
      FloatVector fOverR = steepness.mul(damping.fma(-0.25f, 1f));
      F32.cast(broadcast(FLOATS, 0f)).blend(fOverR, r2.lt(cutoff2)).intoArray(forces, row);
      // The derivative with respect to log(Born radius) is the same for both atoms.
      FloatVector byLog =
          r2.fma(broadcast(FLOATS, 0.25f), product).mul(damping.mul(-0.5f)).mul(steepness);
      byLogRadius = byLog.add(byLogRadius);
      byLog.add(fromArray(FLOATS, byLogRadii, row)).intoArray(byLogRadii, row);
    }

    F32.cast(fromArray(FLOATS, byLogRadii, own)).add(byLogRadius).intoArray(byLogRadii, own);
  }

  private void addGradient() {
    float[] position = atoms.position;
    float[] gradient = atoms.gradient;
    int i = atom * POINT;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector forceX = broadcast(FLOATS, 0f);
    FloatVector forceY = forceX;
    FloatVector forceZ = forceX;
    for (int partner = atom + 1; partner < charges.length; partner++) {
      int j = partner * POINT;
      FloatVector fOverR = fromArray(FLOATS, forces, partner * COUNT);
      FloatVector dx = ix.sub(fromArray(FLOATS, position, j));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, j + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, j + Z));
      forceX = dx.fma(fOverR, forceX);
      forceY = dy.fma(fOverR, forceY);
      forceZ = dz.fma(fOverR, forceZ);
      dx.fma(fOverR, fromArray(FLOATS, gradient, j)).intoArray(gradient, j);
      dy.fma(fOverR, fromArray(FLOATS, gradient, j + Y)).intoArray(gradient, j + Y);
      dz.fma(fOverR, fromArray(FLOATS, gradient, j + Z)).intoArray(gradient, j + Z);
    }
    F32.cast(fromArray(FLOATS, gradient, i)).sub(forceX).intoArray(gradient, i);
    F32.cast(fromArray(FLOATS, gradient, i + Y)).sub(forceY).intoArray(gradient, i + Y);
    F32.cast(fromArray(FLOATS, gradient, i + Z)).sub(forceZ).intoArray(gradient, i + Z);
  }
}
