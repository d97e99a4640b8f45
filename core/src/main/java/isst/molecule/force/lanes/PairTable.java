package isst.molecule.force.lanes;

import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import isst.molecule.force.ForceField;
import isst.molecule.force.NonbondedTerms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The nonbonded parameters of every pair of atoms, in strips: one atom against a range of later
 * ones. An excluded pair has zeros, or its 1–4 parameters, so that the pair loop has no branches.
 */
public final class PairTable {
  /**
   * The number of parameters per pair: the Coulomb constant times the charge product, 6 c12, −6 c6,
   * and the squared cut-off.
   */
  public static final int WIDTH = 4;

  /**
   * At most this many parameters (16 MB) are cached. The remaining strips are rebuilt on each use.
   */
  private static final int MAX_CACHED = 1 << 22;

  private final ForceField field;
  private final Atom[] atoms;
  private final List<Strip> strips = new ArrayList<>();
  private final float[] scratch;

  /**
   * The pairs of one atom with the atoms from {@code from} up to, but not including, {@code to}.
   *
   * @param listed the strip's listed 1–4 pairs. A listed pair that is not also excluded has a strip
   *     to itself.
   */
  public record Strip(int atom, int from, int to, List<Pair> listed, float @Nullable [] cached) {}

  public PairTable(ForceField field) {
    this.field = field;
    atoms = field.topology().atoms().toArray(Atom[]::new);
    scratch = new float[atoms.length * WIDTH];
    List<List<Pair>> listed =
        Stream.<List<Pair>>generate(ArrayList::new).limit(atoms.length).toList();
    for (Pair pair : field.topology().pairs()) {
      int i = Math.min(pair.i(), pair.j());
      int j = Math.max(pair.i(), pair.j());
      if (field.excludes(i, j)) {
        listed.get(i).add(pair);
      } else {
        // This pair also has the ordinary interaction, with a different cut-off, so it needs a
        // strip of its own.
        float[] alone = new float[WIDTH];
        add(alone, 0, pair.lennardJones(), pair.chargeProduct(), Double.POSITIVE_INFINITY);
        strips.add(new Strip(i, j, j + 1, List.of(pair), alone));
      }
    }
    long values = 0;
    for (int i = 0; i < atoms.length - 1; i++) {
      Strip strip = new Strip(i, firstPartner(i, listed.get(i)), atoms.length, listed.get(i), null);
      int length = (strip.to - strip.from) * WIDTH;
      values += length;
      strips.add(
          values > MAX_CACHED
              ? strip
              : new Strip(
                  i, strip.from, strip.to, strip.listed, Arrays.copyOf(parameters(strip), length)));
    }
  }

  public List<Strip> strips() {
    return strips;
  }

  /** Returns a strip's parameters, which are valid until the next call. */
  public float[] parameters(Strip strip) {
    return strip.cached != null ? strip.cached : build(strip);
  }

  /** Minus the sum of every ordinary pair's energy at the cut-off. */
  public double shift() {
    double sum = 0;
    for (int i = 0; i < atoms.length; i++) {
      for (int j = i + 1; j < atoms.length; j++) {
        if (!field.excludes(i, j)) {
          sum += NonbondedTerms.potential(lennardJones(i, j), charges(i, j), field.cutoff());
        }
      }
    }
    return -sum;
  }

  /** Returns the first later atom that interacts with atom i. */
  private int firstPartner(int i, List<Pair> listed) {
    int firstListed =
        listed.stream().mapToInt(pair -> Math.max(pair.i(), pair.j())).min().orElse(atoms.length);
    int j = i + 1;
    while (j < firstListed && field.excludes(i, j)) {
      j++;
    }
    return j;
  }

  private float[] build(Strip strip) {
    Arrays.fill(scratch, 0, (strip.to - strip.from) * WIDTH, 0);
    int i = strip.atom;
    // The same few products of charges recur, so their rounding errors would add up over a large
    // system. Passing each error on to the next pair makes them cancel.
    double carried = 0;
    for (int j = strip.from; j < strip.to; j++) {
      int at = (j - strip.from) * WIDTH;
      if (field.excludes(i, j)) {
        scratch[at + 3] = Float.POSITIVE_INFINITY;
      } else {
        double charges = charges(i, j) + carried;
        add(scratch, at, lennardJones(i, j), charges, field.cutoff());
        carried = charges - scratch[at] * (1 / Topology.COULOMB);
      }
    }
    for (int k = 0; k < strip.listed.size(); k++) {
      Pair pair = strip.listed.get(k);
      int at = (Math.max(pair.i(), pair.j()) - strip.from) * WIDTH;
      add(scratch, at, pair.lennardJones(), pair.chargeProduct(), Double.POSITIVE_INFINITY);
    }
    return scratch;
  }

  private LennardJones lennardJones(int i, int j) {
    return field.topology().lennardJones()[atoms[i].type()][atoms[j].type()];
  }

  private double charges(int i, int j) {
    return atoms[i].charge() * atoms[j].charge();
  }

  private static void add(
      float[] parameters, int at, LennardJones lennardJones, double charges, double cutoff) {
    parameters[at] += (float) (Topology.COULOMB * charges);
    parameters[at + 1] += (float) (6 * lennardJones.c12());
    parameters[at + 2] -= (float) (6 * lennardJones.c6());
    parameters[at + 3] = (float) (cutoff * cutoff);
  }
}
