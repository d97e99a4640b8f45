package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.BornAtom;
import isst.molecule.force.Necks;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * GBn2's neck correction ({@link Necks}), using the distances that {@link FarDescreening} has
 * computed for the current tile.
 */
final class NeckDescreening {
  /**
   * The distance given to a pair that is too far apart to have a neck, in nm. The neck's integral
   * is under 10⁻¹⁴ there.
   */
  private static final float OUT_OF_REACH = 30;

  private static final int ROW = PairParameters.NECK_FIELDS * COUNT;
  private static final float QUADRATIC = (float) Necks.QUADRATIC;
  private static final float SEXTIC = (float) Necks.SEXTIC;

  private final Tiles tiles;
  private final float[] table;
  private final float[] squares;
  private final float[] distances;
  private final float[] ownerReaches;
  private final float[] partnerRadii;

  NeckDescreening(List<BornAtom> atoms, PairParameters pairs, Tiles tiles, FarDescreening far) {
    this.tiles = tiles;
    table = pairs.necks;
    squares = far.squares;
    distances = tiles.newScratch();
    ownerReaches = tiles.ring.forOwners(i -> atoms.get(i).radius() + Necks.WIDEST_GAP);
    partnerRadii = tiles.ring.forPartners(i -> atoms.get(i).radius());
  }

  void measure() {
    int partner = tiles.partner();
    FloatVector ownerReach = F32.cast(fromArray(FLOATS, ownerReaches, tiles.owner));
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector r = F32.cast(fromArray(FLOATS, squares, row * COUNT)).sqrt();
      FloatVector reach = ownerReach.add(fromArray(FLOATS, partnerRadii, partner + row));
      r.blend(broadcast(FLOATS, OUT_OF_REACH), reach.lt(r)).intoArray(distances, row * COUNT);
    }
  }

  /**
   * Adds the current tile's necks to its owner atoms' integrals, and to the partner atoms' terms in
   * {@link Tiles#buffer}.
   */
  void integrate(float[] integrals) {
    float[] buffer = tiles.buffer;
    int first = tiles.slot * PairParameters.NECK_FIELDS;
    int cell = tiles.owner;
    int nextCell = tiles.bufferWidth + 1;
    FloatVector sextic = broadcast(FLOATS, SEXTIC);
    FloatVector quadratic = broadcast(FLOATS, QUADRATIC);
    FloatVector one = broadcast(FLOATS, 1f);
    FloatVector sum = broadcast(FLOATS, 0f);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      int at = first + row * ROW;
      FloatVector r = F32.cast(fromArray(FLOATS, distances, row * COUNT));
      FloatVector x = r.sub(fromArray(FLOATS, table, at + COUNT));
      FloatVector x2 = x.mul(x);
      FloatVector ownerFall = x2.mul(x2).fma(sextic, quadratic).fma(x2, one);
      sum = F32.cast(fromArray(FLOATS, table, at)).div(ownerFall).add(sum);
      FloatVector y = r.sub(fromArray(FLOATS, table, at + 3 * COUNT));
      FloatVector y2 = y.mul(y);
      FloatVector partnerFall = y2.mul(y2).fma(sextic, quadratic).fma(y2, one);
      F32.cast(fromArray(FLOATS, table, at + 2 * COUNT))
          .div(partnerFall)
          .add(fromArray(FLOATS, buffer, cell))
          .intoArray(buffer, cell);
      cell += nextCell;
    }
    F32.cast(fromArray(FLOATS, integrals, tiles.owner)).add(sum).intoArray(integrals, tiles.owner);
  }

  /**
   * Returns the kernels that add the necks' −(dV/dr)/r to each pair of a tile, given the
   * derivatives of V with respect to the descreening integrals.
   */
  List<Runnable> forces(float[] byOwners, float[] byPartners, float[] forces) {
    return List.of(
        this::measure,
        () -> addForces(0, byOwners, tiles.owner, 0, forces),
        () -> addForces(2 * COUNT, byPartners, tiles.partner(), 1, forces));
  }

  /**
   * Adds −(dV/dr)/r for the necks of either the owner atoms or the partner atoms. {@code field} is
   * that side's offset in the table. {@code stride} is 0 for owners, which are the same in every
   * row, and 1 for partners.
   */
  private void addForces(int field, float[] byIntegrals, int atom, int stride, float[] forces) {
    int first = tiles.slot * PairParameters.NECK_FIELDS + field;
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      int at = first + row * ROW;
      FloatVector r = F32.cast(fromArray(FLOATS, distances, row * COUNT));
      FloatVector x = r.sub(fromArray(FLOATS, table, at + COUNT));
      FloatVector x2 = x.mul(x);
      FloatVector x4 = x2.mul(x2);
      FloatVector fall = x4.fma(SEXTIC, QUADRATIC).fma(x2, broadcast(FLOATS, 1f));
      x4.fma(6 * SEXTIC, 2 * QUADRATIC)
          .mul(x.mul(fromArray(FLOATS, table, at)))
          .div(fall.mul(fall).mul(r))
          .fma(
              fromArray(FLOATS, byIntegrals, atom + stride * row),
              fromArray(FLOATS, forces, row * COUNT))
          .intoArray(forces, row * COUNT);
    }
  }
}
