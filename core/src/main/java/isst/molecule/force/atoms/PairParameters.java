package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;

import isst.molecule.Topology.Pair;
import isst.molecule.force.ForceField;
import isst.molecule.force.GeneralisedBorn;
import isst.molecule.force.Necks;
import isst.molecule.force.lanes.PairTable;
import isst.molecule.force.lanes.PairTable.Strip;
import java.util.ArrayList;
import java.util.List;

/**
 * The parameters of every pair of atoms, in the order of the tiles and in {@link Blocks}. They grow
 * as the square of the atoms, so threads share them. Immutable.
 */
public final class PairParameters {
  /** The height and peak of the owner's neck, and then of the partner's. */
  static final int NECK_FIELDS = 4;

  final ForceField field;
  final Ring ring;

  /** The fields of a {@link PairTable}. */
  final float[] nonbonded;

  /** The table of necks, which is as long as the solvent needs. */
  final float[] necks;

  /** The listed pairs that come on top of an ordinary interaction, and so have no place. */
  final List<Pair> extraPairs = new ArrayList<>();

  /** What the cut-off adds to V. */
  final double shift;

  /** Tabulates a force field's pairs. */
  public PairParameters(ForceField field) {
    this.field = field;
    ring = Ring.of(field.topology().atoms().size());
    nonbonded = Blocks.allocate(ring.places(), PairTable.WIDTH);
    // Places with no pair keep zeros, but need a cut-off that can be divided by.
    for (int place = 0; place < ring.places(); place++) {
      nonbonded[Blocks.at(place, PairTable.WIDTH) + 3 * COUNT] = Float.POSITIVE_INFINITY;
    }
    PairTable table = new PairTable(field);
    for (Strip strip : table.strips()) {
      if (strip.listed().stream().allMatch(this::isExcluded)) {
        add(strip, table.parameters(strip));
      } else {
        extraPairs.addAll(strip.listed());
      }
    }
    necks =
        field.solvent().flatMap(GeneralisedBorn::necks).map(this::tabulate).orElse(new float[0]);
    shift = table.shift() + field.solvent().map(born -> born.shift(field.cutoff())).orElse(0.0);
  }

  private boolean isExcluded(Pair pair) {
    return field.excludes(Math.min(pair.i(), pair.j()), Math.max(pair.i(), pair.j()));
  }

  private void add(Strip strip, float[] parameters) {
    for (int j = strip.from(); j < strip.to(); j++) {
      int at = Blocks.at(ring.place(strip.atom(), j), PairTable.WIDTH);
      for (int k = 0; k < PairTable.WIDTH; k++) {
        nonbonded[at + k * COUNT] = parameters[(j - strip.from()) * PairTable.WIDTH + k];
      }
    }
  }

  private float[] tabulate(Necks given) {
    float[] table = Blocks.allocate(ring.places(), NECK_FIELDS);
    for (int i = 0; i < ring.atoms(); i++) {
      for (int j = 0; j < ring.atoms(); j++) {
        if (j != i) {
          int at = Blocks.at(ring.place(i, j), NECK_FIELDS) + (ring.owns(i, j) ? 0 : 2 * COUNT);
          table[at] = (float) given.of(i, j).height();
          table[at + COUNT] = (float) given.of(i, j).peak();
        }
      }
    }
    return table;
  }
}
