package isst.molecule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The molecules that a topology's bonds and constraints make of its atoms. */
public final class Connectivity {
  /** With this many molecules of the largest size, a system is a liquid of them. */
  private static final int MANY = 3;

  /** Each molecule's atoms, every one after the atom that it hangs on. */
  private final List<List<Integer>> molecules = new ArrayList<>();

  /** By atom: the one that it hangs on, or itself if it is a molecule's first. */
  private final int[] parents;

  /** Finds the molecules. */
  public Connectivity(Topology topology) {
    List<List<Integer>> links = new ArrayList<>();
    topology.atoms().forEach(atom -> links.add(new ArrayList<>()));
    BiConsumer<Integer, Integer> join =
        (i, j) -> {
          links.get(i).add(j);
          links.get(j).add(i);
        };
    topology.bonds().forEach(bond -> join.accept(bond.i(), bond.j()));
    topology.constraints().forEach(fixed -> join.accept(fixed.i(), fixed.j()));
    parents = new int[links.size()];
    Arrays.fill(parents, -1);
    for (int first = 0; first < parents.length; first++) {
      if (parents[first] < 0) {
        molecules.add(grow(first, links));
      }
    }
  }

  private List<Integer> grow(int first, List<List<Integer>> links) {
    List<Integer> atoms = new ArrayList<>(List.of(first));
    parents[first] = first;
    for (int next = 0; next < atoms.size(); next++) {
      int parent = atoms.get(next);
      for (int atom : links.get(parent)) {
        if (parents[atom] < 0) {
          parents[atom] = parent;
          atoms.add(atom);
        }
      }
    }
    return atoms;
  }

  /** Returns the atoms of the largest molecule, in order, or none if it does not stand out. */
  public int[] largest() {
    List<Integer> largest = Collections.max(molecules, Comparator.comparingInt(List::size));
    long alike = molecules.stream().filter(atoms -> atoms.size() == largest.size()).count();
    return alike >= MANY || largest.size() == 1
        ? new int[0]
        : largest.stream().mapToInt(atom -> atom).sorted().toArray();
  }

  /** Returns a position in which no molecule is split across the sides of the cell. */
  public double[] whole(double[] position, Cell cell) {
    double[] whole = position.clone();
    for (List<Integer> atoms : molecules) {
      for (int atom : atoms) {
        Vector3D parent = Cell.point(whole, parents[atom]);
        Vector3D bond = Cell.point(whole, atom).subtract(parent);
        Vector3D shortest = cell.shortest(bond);
        if (!shortest.equals(bond)) {
          System.arraycopy(parent.add(shortest).toArray(), 0, whole, 3 * atom, 3);
        }
      }
    }
    return whole;
  }
}
