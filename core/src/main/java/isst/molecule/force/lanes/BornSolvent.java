package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;

import isst.molecule.Topology.Atom;
import isst.molecule.force.Obc2;
import isst.simd.Lanes;
import isst.simd.VectorMath;
import java.util.List;

/**
 * {@link Obc2} on a batch: descreening gives the Born radii, the radii give the energy, and its
 * derivatives by the radii go back through the descreening.
 */
final class BornSolvent {
  private final Atom[] atoms;
  private final Descreening descreening;
  private final ScreenedPairs pairs;

  /** A row per atom: exp(2 × burial), and then the tanh of the burial. */
  private final double[] tanh;

  BornSolvent(List<Atom> atoms, double cutoff, Atoms lanes) {
    this.atoms = atoms.toArray(Atom[]::new);
    descreening = new Descreening(atoms, lanes);
    pairs = new ScreenedPairs(atoms, cutoff, lanes);
    tanh = Lanes.rows(atoms.size());
  }

  /** Returns the stages, which add part of their energy to the given row. */
  List<Runnable> stages(double[] energy) {
    return List.of(
        descreening::integrate,
        this::findBurials,
        () -> VectorMath.exp(tanh, tanh, tanh.length),
        () -> findRadii(energy),
        pairs::run,
        this::findSlopes,
        descreening::addGradient);
  }

  private void findBurials() {
    for (int i = 0; i < atoms.length; i++) {
      for (int at = i * COUNT; at < (i + 1) * COUNT; at++) {
        tanh[at] = 2 * Obc2.burial(atoms[i], descreening.integrals[at]);
      }
    }
  }

  private void findRadii(double[] energy) {
    for (int i = 0; i < atoms.length; i++) {
      for (int lane = 0; lane < COUNT; lane++) {
        int at = i * COUNT + lane;
        tanh[at] = 1 - 2 / (tanh[at] + 1);
        double born = Obc2.bornRadius(atoms[i], tanh[at]);
        double self = Obc2.selfEnergy(atoms[i], born);
        double surface = Obc2.surfaceEnergy(atoms[i], born);
        energy[lane] += self + surface;
        pairs.radii[at] = (float) born;
        pairs.byLogRadii[at] = (float) -(self + 6 * surface);
      }
    }
  }

  private void findSlopes() {
    for (int i = 0; i < atoms.length; i++) {
      for (int at = i * COUNT; at < (i + 1) * COUNT; at++) {
        double slope =
            Obc2.bornRadiusSlope(atoms[i], descreening.integrals[at], tanh[at], pairs.radii[at]);
        descreening.byIntegral[at] = (float) (pairs.byLogRadii[at] * slope / pairs.radii[at]);
      }
    }
  }
}
