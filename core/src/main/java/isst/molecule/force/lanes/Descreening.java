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
import isst.molecule.force.Necks;
import isst.molecule.force.Necks.Neck;
import isst.simd.FloatMath;
import isst.simd.Pipeline;
import java.util.ArrayList;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * The descreening integrals, over the spheres of each atom's neighbours, that determine the Born
 * radii. Atoms are processed one at a time and distances are recomputed for the gradient, so memory
 * is linear in the number of atoms.
 */
final class Descreening {
  /** Added to r², in nm², so that the loop over neighbours can include the atom itself. */
  private static final float TINY = 1e-12f;

  private final float[] integrals;
  private final float[] byIntegral;
  private final LaneAtoms atoms;
  private final float[] innerRadii;
  private final float[] screeningRadii;

  // One row per neighbour of the current atom. GeneralisedBorn.Shell defines near and far, and logs
  // holds log(far / near).
  private final float[] distances;
  private final float[] nears;
  private final float[] fars;
  private final float[] logs;

  private final Pipeline integral;
  private final Pipeline gradient;
  private int atom;

  Descreening(GeneralisedBorn solvent, BornRadii born, LaneAtoms atoms) {
    this.atoms = atoms;
    innerRadii = new float[atoms.count];
    screeningRadii = new float[atoms.count];
    for (int i = 0; i < atoms.count; i++) {
      innerRadii[i] = (float) solvent.atoms().get(i).innerRadius();
      screeningRadii[i] = (float) solvent.atoms().get(i).screeningRadius();
    }
    integrals = born.integrals;
    byIntegral = born.byIntegrals;
    distances = new float[integrals.length];
    nears = new float[integrals.length];
    fars = new float[integrals.length];
    logs = new float[integrals.length];
    List<Runnable> shells = List.of(this::findShells, () -> FloatMath.log(logs, logs.length));
    List<Runnable> forward = new ArrayList<>(shells);
    List<Runnable> backward = new ArrayList<>(shells);
    solvent.necks().ifPresent(necks -> forward.add(() -> addNecks(necks)));
    solvent.necks().ifPresent(necks -> backward.add(() -> addNeckSlopes(necks)));
    forward.add(this::sumShells);
    backward.add(this::addSlopes);
    integral = new Pipeline(forward);
    gradient = new Pipeline(backward);
  }

  void integrate() {
    runOnEachAtom(integral);
  }

  void addGradient() {
    runOnEachAtom(gradient);
  }

  private void runOnEachAtom(Pipeline pipeline) {
    for (atom = 0; atom < atoms.count; atom++) {
      // Zero the atom's own screening radius, so that it adds exactly nothing to its own integral.
      float own = screeningRadii[atom];
      screeningRadii[atom] = 0;
      pipeline.run();
      screeningRadii[atom] = own;
    }
  }

  private void findShells() {
    float[] position = atoms.position;
    int i = atom * POINT;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector inner = broadcast(FLOATS, innerRadii[atom]);
    for (int j = 0; j < screeningRadii.length; j++) {
      FloatVector dx = ix.sub(fromArray(FLOATS, position, j * POINT));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, j * POINT + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, j * POINT + Z));
      FloatVector r = dx.fma(dx, dy.fma(dy, dz.fma(dz, broadcast(FLOATS, TINY)))).sqrt();
      FloatVector s = broadcast(FLOATS, screeningRadii[j]);
      FloatVector lower = r.sub(s).abs();
      FloatVector upper = r.add(s);
      lower = lower.blend(inner, lower.lt(inner)).blend(inner, upper.lt(inner));
      upper = upper.blend(inner, upper.lt(inner));
      FloatVector overBoth = F32.cast(broadcast(FLOATS, 1f)).div(lower.mul(upper));
      r.intoArray(distances, j * COUNT);
      upper.mul(overBoth).intoArray(nears, j * COUNT);
      lower.mul(overBoth).intoArray(fars, j * COUNT);
      lower.div(upper).intoArray(logs, j * COUNT);
    }
  }

  /**
   * Adds 4r times each neck's integral to {@link #logs}, which {@link #sumShells} then divides by
   * 4r.
   */
  private void addNecks(Necks necks) {
    for (int j = 0; j < screeningRadii.length; j++) {
      Neck neck = necks.of(atom, j);
      FloatVector r = F32.cast(fromArray(FLOATS, distances, j * COUNT));
      FloatVector x = r.sub((float) neck.peak());
      FloatVector x2 = x.mul(x);
      FloatVector fall =
          x2.mul(x2)
              .fma((float) Necks.SEXTIC, (float) Necks.QUADRATIC)
              .fma(x2, broadcast(FLOATS, 1f));
      FloatVector reach = F32.cast(broadcast(FLOATS, j == atom ? 0 : (float) neck.reach()));
      r.mul(4 * (float) neck.height())
          .div(fall)
          .blend(broadcast(FLOATS, 0f), reach.lt(r))
          .add(fromArray(FLOATS, logs, j * COUNT))
          .intoArray(logs, j * COUNT);
    }
  }

  /**
   * Adds −4r² times each neck's derivative to {@link #logs}, which enters the integral's derivative
   * divided by −4r².
   */
  private void addNeckSlopes(Necks necks) {
    for (int j = 0; j < screeningRadii.length; j++) {
      Neck neck = necks.of(atom, j);
      FloatVector r = F32.cast(fromArray(FLOATS, distances, j * COUNT));
      FloatVector x = r.sub((float) neck.peak());
      FloatVector x2 = x.mul(x);
      FloatVector x4 = x2.mul(x2);
      FloatVector fall =
          x4.fma((float) Necks.SEXTIC, (float) Necks.QUADRATIC).fma(x2, broadcast(FLOATS, 1f));
      FloatVector rise = x4.fma(6 * (float) Necks.SEXTIC, 2 * (float) Necks.QUADRATIC).mul(x);
      FloatVector reach = F32.cast(broadcast(FLOATS, j == atom ? 0 : (float) neck.reach()));
      rise.mul(r.mul(r).mul(4 * (float) neck.height()))
          .div(fall.mul(fall))
          .blend(broadcast(FLOATS, 0f), reach.lt(r))
          .add(fromArray(FLOATS, logs, j * COUNT))
          .intoArray(logs, j * COUNT);
    }
  }

  private void sumShells() {
    FloatVector overInner = F32.cast(broadcast(FLOATS, 1 / innerRadii[atom]));
    FloatVector sum = broadcast(FLOATS, 0f);
    for (int j = 0; j < screeningRadii.length; j++) {
      FloatVector r = F32.cast(fromArray(FLOATS, distances, j * COUNT));
      FloatVector near = F32.cast(fromArray(FLOATS, nears, j * COUNT));
      FloatVector far = fromArray(FLOATS, fars, j * COUNT);
      FloatVector s = F32.cast(broadcast(FLOATS, screeningRadii[j]));
      FloatVector gap = near.sub(far);
      FloatVector squares = s.sub(r).mul(s.add(r)).mul(gap.mul(near.add(far)));
      FloatVector partial =
          squares.fma(broadcast(FLOATS, 0.5f), fromArray(FLOATS, logs, j * COUNT)).div(r.mul(4f));
      FloatVector engulfed = F32.cast(broadcast(FLOATS, 0f)).blend(overInner.sub(near), r.lt(s));
      sum = gap.fma(broadcast(FLOATS, 0.5f), partial).add(engulfed).add(sum);
    }
    F32.cast(sum).intoArray(integrals, atom * COUNT);
  }

  private void addSlopes() {
    float[] position = atoms.position;
    float[] sums = atoms.gradient;
    int i = atom * POINT;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector scale = F32.cast(fromArray(FLOATS, byIntegral, atom * COUNT)).mul(0.25f);
    FloatVector forceX = broadcast(FLOATS, 0f);
    FloatVector forceY = forceX;
    FloatVector forceZ = forceX;
    for (int neighbour = 0; neighbour < screeningRadii.length; neighbour++) {
      int row = neighbour * COUNT;
      int j = neighbour * POINT;
      FloatVector r = F32.cast(fromArray(FLOATS, distances, row));
      FloatVector near = F32.cast(fromArray(FLOATS, nears, row));
      FloatVector far = fromArray(FLOATS, fars, row);
      FloatVector s = F32.cast(broadcast(FLOATS, screeningRadii[neighbour]));
      FloatVector r2 = r.mul(r);
      FloatVector squares = s.fma(s, r2).mul(near.sub(far).mul(near.add(far)));
      FloatVector fOverR =
          squares
              .fma(broadcast(FLOATS, 0.5f), fromArray(FLOATS, logs, row))
              .mul(scale)
              .div(r2.mul(r));
      FloatVector dx = ix.sub(fromArray(FLOATS, position, j));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, j + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, j + Z));
      // C2's inlining budget may run out here, so cast the results too, or they could be boxed.
      forceX = F32.cast(dx.fma(fOverR, forceX));
      forceY = F32.cast(dy.fma(fOverR, forceY));
      forceZ = F32.cast(dz.fma(fOverR, forceZ));
      F32.cast(dx.fma(fOverR, fromArray(FLOATS, sums, j))).intoArray(sums, j);
      F32.cast(dy.fma(fOverR, fromArray(FLOATS, sums, j + Y))).intoArray(sums, j + Y);
      F32.cast(dz.fma(fOverR, fromArray(FLOATS, sums, j + Z))).intoArray(sums, j + Z);
    }
    F32.cast(F32.cast(fromArray(FLOATS, sums, i)).sub(forceX)).intoArray(sums, i);
    F32.cast(F32.cast(fromArray(FLOATS, sums, i + Y)).sub(forceY)).intoArray(sums, i + Y);
    F32.cast(F32.cast(fromArray(FLOATS, sums, i + Z)).sub(forceZ)).intoArray(sums, i + Z);
  }
}
