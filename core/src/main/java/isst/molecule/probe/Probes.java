package isst.molecule.probe;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.DifferentiableObservable;
import isst.model.Observable;
import isst.molecule.Cell;
import isst.molecule.Connectivity;
import isst.molecule.Topology;
import isst.simd.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A molecule's observables: {@code rg}, {@code rmsd}, then the named ones in the order added. */
public final class Probes {
  /** The atoms that an RMSD superposes and compares. */
  public enum AtomGroup {
    ALL,
    /** All but hydrogen. */
    HEAVY,
    /** N, CA, C and O of amino acids and their caps. */
    BACKBONE
  }

  /** Measures batches. Each thread needs its own. */
  public interface Meter {
    /** Writes one row of the lane array {@code values} per observable, and allocates nothing. */
    void observe(Batch batch, double[] values);
  }

  private final List<Observable> observables;
  private final List<ProbeSpec> probes;
  private final Optional<Cell> cell;

  private Probes(Builder builder) {
    cell = builder.cell;
    observables = List.copyOf(builder.observables);
    probes = List.copyOf(builder.probes);
  }

  /** Starts with {@code rg}, and {@code rmsd} over all atoms to {@code start}, in nm. */
  public static Builder builder(Topology topology, double[] start) {
    return builder(topology, start, Optional.empty());
  }

  /**
   * Starts with the default observables, given the periodic cell if there is one. In a periodic
   * cell molecules diffuse apart without limit, so {@code rg} and every RMSD cover only the {@link
   * Connectivity#largest largest molecule}, and are omitted if there is none.
   */
  public static Builder builder(Topology topology, double[] start, Optional<Cell> cell) {
    return new Builder(topology, start, cell);
  }

  /** Returns the names and units, in the order of the rows that a meter writes. */
  public List<Observable> observables() {
    return observables;
  }

  /** Returns the four atoms of one of the observables, if it is a dihedral. */
  public Optional<List<Integer>> dihedralAtoms(int observable) {
    return probes.get(observable) instanceof DihedralProbe d
        ? Optional.of(List.of(d.i(), d.j(), d.k(), d.l()))
        : Optional.empty();
  }

  /** Returns the dihedral of four atoms in one structure, in degrees. */
  public static double dihedralAt(double[] position, List<Integer> atoms) {
    return new WalkerView(Optional.empty())
        .of(position, 1, 0)
        .dihedral(atoms.get(0), atoms.get(1), atoms.get(2), atoms.get(3));
  }

  /** Returns the atoms that an upper bound on the observable would keep close together. */
  public int[] boundedAtoms(int observable) {
    ProbeSpec probe = probes.get(observable);
    if (probe instanceof ProbeSpec.Gyration gyration) {
      return IntStream.range(0, gyration.weights().length).toArray();
    } else if (probe instanceof ProbeSpec.Rmsd deviation) {
      return deviation.atoms().clone();
    }
    return probe instanceof DistanceProbe d ? new int[] {d.i(), d.j()} : new int[0];
  }

  /**
   * Returns an observable as a collective variable with a gradient. In this class, only this method
   * and {@link #newMeter} need the Vector API.
   */
  public CollectiveVariable newVariable(int observable) {
    return ProbeVariable.of(probes.get(observable), cell);
  }

  /** Returns one of the observables as something to temper along. */
  public DifferentiableObservable differentiable(int observable) {
    Optional<DifferentiableObservable.Circle> circle =
        observables.get(observable).period().stream()
            .mapToObj(period -> new DifferentiableObservable.Circle(-period / 2, period))
            .findAny();
    return new DifferentiableObservable(() -> newVariable(observable), circle);
  }

  /** Returns a new meter. */
  public Meter newMeter() {
    ProbeVariable[] variables =
        probes.stream().map(probe -> ProbeVariable.of(probe, cell)).toArray(ProbeVariable[]::new);
    return (batch, values) -> {
      for (int row = 0; row < variables.length; row++) {
        System.arraycopy(variables[row].measure(batch), 0, values, row * Lanes.COUNT, Lanes.COUNT);
      }
    };
  }

  /**
   * Adds probes, and throws {@link InputException} for any that does not fit the molecule.
   *
   * <p>An atom is written {@code 2:CA}: its residue's number and its name. Where several residues
   * have one number, {@code 2#1} is the first of them and {@code 2#2} the second.
   */
  public static final class Builder {
    private static final int RMSD_ROW = 1;

    private final AtomFinder finder;

    private final Optional<Cell> cell;
    private final List<Observable> observables = new ArrayList<>();
    private final List<ProbeSpec> probes = new ArrayList<>();

    private Builder(Topology topology, double[] start, Optional<Cell> cell) {
      int[] body =
          cell.isPresent()
              ? new Connectivity(topology).largest()
              : IntStream.range(0, topology.atoms().size()).toArray();
      finder = new AtomFinder(topology, body);

      this.cell = cell;
      if (body.length > 0) {
        add("rg", "nm", ProbeSpec.Gyration.of(topology, body));
        rmsd("rmsd", start, AtomGroup.ALL);
      }
    }

    /**
     * Returns the indices of a group's atoms. A reference structure needs to contain only these.
     */
    public int[] members(AtomGroup atoms) {
      return finder.group(atoms);
    }

    /** Makes {@code rmsd} compare these atoms with a structure of the whole system. */
    public Builder defaultRmsd(double[] reference, AtomGroup atoms) {
      if (!hasDefaultRmsd()) {
        return rmsd("rmsd", reference, atoms);
      }
      probes.set(RMSD_ROW, deviation(reference, atoms));
      return this;
    }

    /** Leaves {@code rmsd} out unless it is asked for. */
    public Builder withoutDefaultRmsd() {
      if (hasDefaultRmsd()) {
        observables.remove(RMSD_ROW);
        probes.remove(RMSD_ROW);
      }
      return this;
    }

    private boolean hasDefaultRmsd() {
      return observables.size() > RMSD_ROW && observables.get(RMSD_ROW).name().equals("rmsd");
    }

    /** Adds an unweighted RMSD in nm, after optimal superposition on a whole system's structure. */
    public Builder rmsd(String name, double[] reference, AtomGroup atoms) {
      return add(name, "nm", deviation(reference, atoms));
    }

    /** Adds a distance in nm. */
    public Builder distance(String name, String first, String second) {
      int[] atoms = finder.distinct(first, second);
      return add(name, "nm", new DistanceProbe(atoms[0], atoms[1]));
    }

    /** Adds the angle at the second atom, in degrees from 0 to 180. */
    public Builder angle(String name, String first, String second, String third) {
      int[] atoms = finder.distinct(first, second, third);
      return add(name, "degrees", new AngleProbe(atoms[0], atoms[1], atoms[2]));
    }

    /** Adds a dihedral in degrees, from −180 to 180, with IUPAC's sign. */
    public Builder dihedral(String name, String first, String second, String third, String fourth) {
      return dihedral(name, finder.distinct(first, second, third, fourth));
    }

    private Builder dihedral(String name, int[] atoms) {
      return add(name, "degrees", new DihedralProbe(atoms[0], atoms[1], atoms[2], atoms[3]));
    }

    /** Adds the dihedral C–N–CA–C of a residue, written as {@code 2} or {@code 2#1}. */
    public Builder phi(String name, String residue) {
      return dihedral(name, finder.phi(residue));
    }

    /** Adds the dihedral N–CA–C–N of a residue, written as {@code 2} or {@code 2#1}. */
    public Builder psi(String name, String residue) {
      return dihedral(name, finder.psi(residue));
    }

    /** Returns the probes added so far. */
    public Probes build() {
      return new Probes(this);
    }

    private ProbeSpec deviation(double[] reference, AtomGroup atoms) {
      if (reference.length != 3 * finder.atomCount()) {
        throw new InputException(
            "a reference structure needs all " + finder.atomCount() + " atoms of the system");
      }
      return ProbeSpec.Rmsd.of(finder.group(atoms), reference);
    }

    private Builder add(String name, String unit, ProbeSpec probe) {
      if (name.equals(Observable.ENERGY)
          || observables.stream().anyMatch(other -> other.name().equals(name))) {
        throw new InputException("there is already an observable named " + Text.quote(name));
      }
      boolean periodic = probe instanceof DihedralProbe;
      observables.add(
          new Observable(name, unit, periodic ? OptionalDouble.of(360) : OptionalDouble.empty()));
      probes.add(probe);
      return this;
    }
  }
}
