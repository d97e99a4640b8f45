package isst.molecule.force.atoms;

import isst.molecule.force.GeneralisedBorn;
import isst.molecule.force.lanes.BornRadii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * {@link GeneralisedBorn} on one walker. It sweeps over the pairs three times: for the Born radii,
 * for the energy, and, together with {@link PairForces}, for the gradient.
 */
final class AtomSolvent {
  private final Tiles tiles;
  private final BornRadii born;
  private final FarDescreening far;
  private final NearDescreening near;
  private final Optional<NeckDescreening> necks;
  private final AtomBornPairs screened;
  private final float[] partnerIntegrals;
  private final float[] partnerByIntegrals;

  AtomSolvent(GeneralisedBorn solvent, PairParameters pairs, Tiles tiles) {
    this.tiles = tiles;
    born = new BornRadii(solvent, 1, tiles.ring.owners());
    far = new FarDescreening(solvent.atoms(), tiles);
    near = new NearDescreening(solvent.atoms(), tiles, far);
    necks = solvent.necks().map(unused -> new NeckDescreening(solvent.atoms(), pairs, tiles, far));
    screened = new AtomBornPairs(solvent, pairs.field.cutoff(), born, tiles);
    partnerIntegrals = tiles.ring.newDoubled();
    partnerByIntegrals = tiles.ring.newDoubled();
  }

  /**
   * Returns the stages that compute the Born radii and add the solvation energy, which must run
   * before the gradient.
   */
  List<Runnable> stages(double[] energy) {
    List<Runnable> onTile = new ArrayList<>(List.of(far::measure, near::findRows, near::list));
    onTile.add(() -> far.integrate(born.integrals));
    necks.ifPresent(
        kernels ->
            onTile.addAll(List.of(kernels::measure, () -> kernels.integrate(born.integrals))));

    List<Runnable> stages = new ArrayList<>();
    stages.add(this::clear);
    stages.add(tiles.sweep(onTile, () -> tiles.addColumns(partnerIntegrals)));
    stages.add(this::addPartnersIntegrals);
    stages.addAll(near.stages(born.integrals));
    stages.addAll(born.stages(energy));
    stages.addAll(screened.stages(energy));
    stages.add(born::findSlopes);
    stages.add(() -> tiles.ring.setDoubled(born.byIntegrals, partnerByIntegrals));
    return stages;
  }

  /**
   * Returns the kernels that write the solvent's force over distance, −(dV/dr)/r, for each pair of
   * a tile.
   */
  List<Runnable> forces(float[] forces) {
    List<Runnable> onTile = new ArrayList<>();
    onTile.add(far::measure);
    onTile.add(() -> far.findForces(born.byIntegrals, partnerByIntegrals, screened.forces, forces));
    necks.ifPresent(
        kernels -> onTile.addAll(kernels.forces(born.byIntegrals, partnerByIntegrals, forces)));
    return onTile;
  }

  /** Adds the descreening gradient of the close pairs, which the tile kernels skip. */
  void addNearGradient(double[] position, double[] gradient) {
    near.addGradient(born.byIntegrals, position, gradient);
  }

  private void clear() {
    near.clear();
    Arrays.fill(born.integrals, 0);
    Arrays.fill(partnerIntegrals, 0);
  }

  private void addPartnersIntegrals() {
    for (int i = 0; i < tiles.ring.atoms(); i++) {
      born.integrals[i] += tiles.ring.total(partnerIntegrals, i);
    }
  }
}
