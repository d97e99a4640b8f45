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

/** GBn2's {@link Necks}, on the tile that a {@link FarDescreening} has measured. */
final class NeckDescreening {
  /** In nm. A pair that is out of reach is put here, where its neck is under 10⁻¹⁴. */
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

  /** Adds to the owners' integrals, and to the partners' shares in the sheet. */
  void integrate(float[] integrals) {
    float[] sheet = tiles.sheet;
    int first = tiles.place * PairParameters.NECK_FIELDS;
    int cell = tiles.owner;
    int nextCell = tiles.sheetWidth + 1;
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
          .add(fromArray(FLOATS, sheet, cell))
          .intoArray(sheet, cell);
      cell += nextCell;
    }
    F32.cast(fromArray(FLOATS, integrals, tiles.owner)).add(sum).intoArray(integrals, tiles.owner);
  }

  /** Returns the kernels that add to the tile's pushes, given dV by each integral. */
  List<Runnable> pushes(float[] byOwners, float[] byPartners, float[] pushes) {
    return List.of(
        this::measure,
        () -> push(0, byOwners, tiles.owner, 0, pushes),
        () -> push(2 * COUNT, byPartners, tiles.partner(), 1, pushes));
  }

  /** Takes one side's necks from a field on. Its derivatives move on by a stride with each row. */
  private void push(int field, float[] byIntegrals, int atom, int stride, float[] pushes) {
    int first = tiles.place * PairParameters.NECK_FIELDS + field;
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
              fromArray(FLOATS, pushes, row * COUNT))
          .intoArray(pushes, row * COUNT);
    }
  }
}
