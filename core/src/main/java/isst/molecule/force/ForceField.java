package isst.molecule.force;

import isst.model.Model.Measurement;
import isst.molecule.Topology;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.Exclusion;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The terms of a molecule's potential energy V. Immutable. */
public final class ForceField {
  private final Topology topology;
  private final List<Bond> bonds;
  private final Optional<GeneralisedBorn> solvent;
  private final double cutoff;
  private final int[][] excludedAbove;
  private final List<CmapSurface> cmapSurfaces;

  /**
   * Creates a force field.
   *
   * @param bonds the bonds to evaluate, which replace the topology's own
   * @param cutoff in nm; infinite for none
   */
  public ForceField(
      Topology topology, List<Bond> bonds, Optional<GeneralisedBorn> solvent, double cutoff) {
    this.topology = topology;
    this.bonds = List.copyOf(bonds);
    this.solvent = solvent;
    this.cutoff = cutoff;
    Map<Integer, List<Exclusion>> byAtom =
        topology.exclusions().stream().collect(Collectors.groupingBy(Exclusion::i));
    excludedAbove = new int[topology.atoms().size()][];
    Arrays.setAll(
        excludedAbove,
        i -> byAtom.getOrDefault(i, List.of()).stream().mapToInt(Exclusion::j).sorted().toArray());
    IdentityHashMap<double[][], CmapSurface> surfaces = new IdentityHashMap<>();
    cmapSurfaces =
        topology.cmaps().stream()
            .map(Cmap::grid)
            .map(grid -> surfaces.computeIfAbsent(grid, CmapSurface::new))
            .toList();
  }

  public Topology topology() {
    return topology;
  }

  public List<Bond> bonds() {
    return bonds;
  }

  public Optional<GeneralisedBorn> solvent() {
    return solvent;
  }

  public double cutoff() {
    return cutoff;
  }

  /** The surface of each of the topology's correction maps, in order. */
  public List<CmapSurface> cmapSurfaces() {
    return cmapSurfaces;
  }

  /** Whether atoms i and j, with i the lower, have no ordinary nonbonded interaction. */
  public boolean excludes(int i, int j) {
    int[] excluded = excludedAbove[i];
    return excluded.length > 0
        && j <= excluded[excluded.length - 1]
        && Arrays.binarySearch(excluded, j) >= 0;
  }

  /** Returns V by term, and its gradient. */
  public Measurement measure(double[] position) {
    Geometry geometry = new Geometry(position, new double[position.length]);
    Map<String, Double> terms = new LinkedHashMap<>();
    terms.put("bond", BondedTerms.bonds(bonds, geometry));
    terms.put("angle", BondedTerms.angles(topology.angles(), geometry));
    terms.put("dihedral", BondedTerms.dihedrals(topology, cmapSurfaces, geometry));
    terms.put("nonbonded", NonbondedTerms.energy(this, geometry));
    terms.put("solvent", solvent.map(born -> born.energy(cutoff, geometry)).orElse(0.0));
    double total = 0;
    for (double term : terms.values()) {
      total += term;
    }
    return new Measurement(Collections.unmodifiableMap(terms), total, geometry.gradient());
  }
}
