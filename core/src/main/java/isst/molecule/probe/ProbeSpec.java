package isst.molecule.probe;

import isst.molecule.Topology;

/** The definition of one molecular observable: its kind and its atoms. */
sealed interface ProbeSpec permits ProbeSpec.Gyration, ProbeSpec.Rmsd, FewAtomProbe {
  /** The radius of gyration, given each atom's fraction of the total mass. */
  record Gyration(double[] weights) implements ProbeSpec {
    static Gyration of(Topology topology, int[] atoms) {
      double total = 0;
      for (int atom : atoms) {
        total += topology.atoms().get(atom).mass();
      }
      double[] weights = new double[topology.atoms().size()];
      for (int atom : atoms) {
        weights[atom] = topology.atoms().get(atom).mass() / total;
      }
      return new Gyration(weights);
    }
  }

  /**
   * The RMSD of some atoms.
   *
   * @param centred the reference positions of those atoms, about their centroid
   * @param squares the sum of the squares of {@code centred}
   */
  record Rmsd(int[] atoms, double[] centred, double squares) implements ProbeSpec {
    static Rmsd of(int[] atoms, double[] reference) {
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
      return new Rmsd(atoms, centred, squares);
    }
  }
}
