package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;

import isst.molecule.force.GeneralisedBorn;
import java.util.ArrayList;
import java.util.List;

/**
 * {@link GeneralisedBorn} on a batch: descreening gives the Born radii, the radii give the energy,
 * and the chain rule through the descreening gives the gradient.
 */
final class LaneSolvent {
  private LaneSolvent() {}

  /**
   * Returns the pipeline stages. They add the self and surface energies to {@code energy}, and the
   * pair energies to {@code atoms}.
   */
  static List<Runnable> stages(
      GeneralisedBorn solvent, double cutoff, LaneAtoms atoms, double[] energy) {
    BornRadii born = new BornRadii(solvent, COUNT, atoms.count * COUNT);
    Descreening descreening = new Descreening(solvent, born, atoms);
    List<Runnable> stages = new ArrayList<>();
    stages.add(descreening::integrate);
    stages.addAll(born.stages(energy));
    stages.add(new LaneBornPairs(solvent, cutoff, born, atoms)::run);
    stages.add(born::findSlopes);
    stages.add(descreening::addGradient);
    return stages;
  }
}
