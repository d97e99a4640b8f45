package isst.molecule.system;

import isst.molecule.Topology;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.Constraint;
import isst.molecule.Topology.Exclusion;
import isst.molecule.Topology.HarmonicImproper;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.Topology.RyckaertBellemans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A made-up system under construction. Atoms of type 0 have no Lennard-Jones term. */
final class Sketch {
  private static final LennardJones NONE = new LennardJones(0, 0);
  private static final LennardJones SOFT = new LennardJones(2e-4, 2e-8);

  final List<Atom> atoms = new ArrayList<>();
  final List<Exclusion> exclusions = new ArrayList<>();
  final List<Pair> pairs = new ArrayList<>();
  final List<Bond> bonds = new ArrayList<>();
  final List<Constraint> constraints = new ArrayList<>();
  final List<Angle> angles = new ArrayList<>();
  final List<PeriodicDihedral> periodic = new ArrayList<>();
  final List<RyckaertBellemans> ryckaertBellemans = new ArrayList<>();
  final List<HarmonicImproper> impropers = new ArrayList<>();
  final List<Cmap> cmaps = new ArrayList<>();
  private final List<double[]> places = new ArrayList<>();

  /** Adds an uncharged carbon that feels nothing. */
  Sketch atom(double x, double y, double z) {
    return atom(new Atom("C", "MOL", 0, 1, "", 6, 12, 0, 0, 0.17, 0.72), x, y, z);
  }

  Sketch atom(Atom atom, double... place) {
    atoms.add(atom);
    places.add(place);
    return this;
  }

  /** Fixes the distance between two atoms as it is. */
  Sketch fix(int i, int j) {
    constraints.add(new Constraint(i, j, Systems.distance(coordinates(), i, j)));
    return this;
  }

  Systems build() {
    LennardJones[][] types = {{NONE, NONE}, {NONE, SOFT}};
    return new Systems(
        new Topology(
            atoms,
            types,
            exclusions,
            pairs,
            bonds,
            constraints,
            angles,
            periodic,
            ryckaertBellemans,
            impropers,
            cmaps),
        coordinates());
  }

  /**
   * Atoms on a shaken lattice with terms of every kind among them, in every order of indices. Some
   * Born radii are large enough to engulf a neighbour.
   */
  static Systems random(long seed, int count) {
    Random random = new Random(seed);
    Sketch sketch = new Sketch();
    int side = (int) Math.ceil(Math.cbrt(count));
    for (int i = 0; i < count; i++) {
      double radius = i == 1 ? 0.5 : random.nextDouble(0.1, 0.2);
      double charge = random.nextDouble(-0.5, 0.5);
      sketch.atom(
          new Atom("C", "MOL", 0, 1, "", 6, 12, charge, random.nextInt(2), radius, 0.85),
          IntStream.of(i % side, i / side % side, i / side / side)
              .mapToDouble(cell -> 0.3 * cell + random.nextDouble(0.1))
              .toArray());
    }
    for (int i = 0; i < count; i++) {
      for (int j = i + 1; j < Math.min(count, i + 6); j++) {
        if (random.nextInt(3) == 0) {
          sketch.exclusions.add(new Exclusion(i, j));
        }
      }
    }
    for (int term = 0; term < 6 && count > 1; term++) {
      sketch.addTerms(random, random.ints(0, count).distinct().limit(Math.min(count, 5)).toArray());
    }
    return sketch.build();
  }

  private void addTerms(Random random, int[] a) {
    bonds.add(new Bond(a[0], a[1], 0.3, 500, true));
    pairs.add(new Pair(a[1], a[0], SOFT, 0.1));
    pairs.add(new Pair(a[0], a[1], NONE, -0.03));
    if (a.length < 5) {
      return;
    }
    angles.add(new Angle(a[0], a[1], a[2], random.nextDouble(1, Math.PI), 50, 0.4, 200));
    int multiplicity = random.nextInt(-2, 9);
    periodic.add(
        new PeriodicDihedral(a[0], a[1], a[2], a[3], multiplicity, random.nextDouble(7), 2));
    periodic.add(new PeriodicDihedral(a[3], a[2], a[1], a[0], 2, random.nextDouble(7), -1));
    ryckaertBellemans.add(
        new RyckaertBellemans(a[1], a[2], a[3], a[4], random.doubles(6, -2, 2).toArray()));
    impropers.add(new HarmonicImproper(a[0], a[2], a[4], a[1], random.nextDouble(-4, 4), 5));
    double[][] grid = new double[12][];
    Arrays.setAll(grid, row -> random.doubles(12, -2, 2).toArray());
    cmaps.add(new Cmap(a[4], a[0], a[3], a[1], a[2], grid));
  }

  private double[] coordinates() {
    return places.stream().flatMapToDouble(Arrays::stream).toArray();
  }
}
