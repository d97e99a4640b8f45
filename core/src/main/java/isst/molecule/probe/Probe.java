package isst.molecule.probe;

import isst.molecule.Topology;

/** What to measure for one observable. */
sealed interface Probe {
  /** The radius of gyration, given each atom's share of the mass. */
  record Gyration(double[] shares) implements Probe {
    static Gyration of(Topology topology, int[] atoms) {
      double total = 0;
      for (int atom : atoms) {
        total += topology.atoms().get(atom).mass();
      }
      double[] shares = new double[topology.atoms().size()];
      for (int atom : atoms) {
        shares[atom] = topology.atoms().get(atom).mass() / total;
      }
      return new Gyration(shares);
    }
  }

  /**
   * The RMSD of some atoms.
   *
   * @param centred the reference positions of those atoms, about their centroid
   * @param squares the sum of the squares of {@code centred}
   */
  record Deviation(int[] atoms, double[] centred, double squares) implements Probe {
    static Deviation of(int[] atoms, double[] reference) {
      double[] centred = new double[3 * atoms.length];
      double squares = 0;
      for (int axis = 0; axis < 3; axis++) {
        double sum = 0;
        for (int atom : atoms) {
          sum += reference[3 * atom + axis];
        }
        for (int n = 0; n < atoms.length; n++) {
          double offset = reference[3 * atoms[n] + axis] - sum / atoms.length;
          centred[3 * n + axis] = offset;
          squares += offset * offset;
        }
      }
      return new Deviation(atoms, centred, squares);
    }
  }

  record Distance(int i, int j) implements Probe {}

  record Angle(int i, int j, int k) implements Probe {}

  record Dihedral(int i, int j, int k, int l) implements Probe {}
}
