package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;

import isst.molecule.force.GeneralisedBorn;
import java.util.ArrayList;
import java.util.List;

/**
 * {@link GeneralisedBorn} on a batch: descreening gives the Born radii, the radii give the energy,
 * and its derivatives by the radii go back through the descreening.
 */
final class BornSolvent {
  private BornSolvent() {}

  /** Returns the stages, which add part of their energy to the given row. */
  static List<Runnable> stages(
      GeneralisedBorn solvent, double cutoff, Atoms atoms, double[] energy) {
    BornRadii born = new BornRadii(solvent, COUNT, atoms.count * COUNT);
    Descreening descreening = new Descreening(solvent, born, atoms);
    List<Runnable> stages = new ArrayList<>();
    stages.add(descreening::integrate);
    stages.addAll(born.stages(energy));
    stages.add(new ScreenedPairs(solvent, cutoff, born, atoms)::run);
    stages.add(born::findSlopes);
    stages.add(descreening::addGradient);
    return stages;
  }
}
