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
 * The parameters of every pair of atoms, in the order of the tiles and in {@link Blocks}. The
 * tables are quadratic in the number of atoms, so threads share them. Immutable.
 */
public final class PairParameters {
  /**
   * The number of neck parameters per pair: the height and peak distance for the owner atom, and
   * then for the partner.
   */
  static final int NECK_FIELDS = 4;

  final ForceField field;
  final Ring ring;

  /**
   * Each pair's Coulomb, Lennard-Jones and cut-off parameters, as {@link PairTable#WIDTH} lists
   * them.
   */
  final float[] nonbonded;

  /** Each pair's GBn2 neck parameters, or an empty array for any other solvent. */
  final float[] necks;

  /**
   * The listed 1–4 pairs that also have the ordinary interaction, and so have no slot of their own
   * in the table.
   */
  final List<Pair> extraPairs = new ArrayList<>();

  /** The constant added to V so that pair energies are shifted to zero at the cut-off. */
  final double shift;

  /** Tabulates a force field's pairs. */
  public PairParameters(ForceField field) {
    this.field = field;
    ring = Ring.of(field.topology().atoms().size());
    nonbonded = Blocks.allocate(ring.slots(), PairTable.WIDTH);
    // Unused slots keep zero coefficients, but need a non-zero cut-off to avoid dividing by zero.
    for (int slot = 0; slot < ring.slots(); slot++) {
      nonbonded[Blocks.at(slot, PairTable.WIDTH) + 3 * COUNT] = Float.POSITIVE_INFINITY;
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
      int at = Blocks.at(ring.slot(strip.atom(), j), PairTable.WIDTH);
      for (int k = 0; k < PairTable.WIDTH; k++) {
        nonbonded[at + k * COUNT] = parameters[(j - strip.from()) * PairTable.WIDTH + k];
      }
    }
  }

  private float[] tabulate(Necks given) {
    float[] table = Blocks.allocate(ring.slots(), NECK_FIELDS);
    for (int i = 0; i < ring.atoms(); i++) {
      for (int j = 0; j < ring.atoms(); j++) {
        if (j != i) {
          int at = Blocks.at(ring.slot(i, j), NECK_FIELDS) + (ring.owns(i, j) ? 0 : 2 * COUNT);
          table[at] = (float) given.of(i, j).height();
          table[at + COUNT] = (float) given.of(i, j).peak();
        }
      }
    }
    return table;
  }
}
