package isst.molecule.force.atoms;

import isst.molecule.force.GeneralisedBorn;
import isst.molecule.force.lanes.BornRadii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * {@link GeneralisedBorn} on one walker. A first pass over the pairs gives the Born radii, and a
 * second the energy. The gradient shares the third with {@link PairForces}.
 */
final class BornSolvent {
  private final Tiles tiles;
  private final BornRadii born;
  private final FarDescreening far;
  private final NearDescreening near;
  private final Optional<NeckDescreening> necks;
  private final ScreenedPairs screened;
  private final float[] partnerIntegrals;
  private final float[] partnerByIntegrals;

  BornSolvent(GeneralisedBorn solvent, PairParameters pairs, Tiles tiles) {
    this.tiles = tiles;
    born = new BornRadii(solvent, 1, tiles.ring.owners());
    far = new FarDescreening(solvent.atoms(), tiles);
    near = new NearDescreening(solvent.atoms(), tiles, far);
    necks = solvent.necks().map(unused -> new NeckDescreening(solvent.atoms(), pairs, tiles, far));
    screened = new ScreenedPairs(solvent, pairs.field.cutoff(), born, tiles);
    partnerIntegrals = tiles.ring.newTurns();
    partnerByIntegrals = tiles.ring.newTurns();
  }

  /** Returns the stages up to the third pass. They add to the energy. */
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
    stages.add(() -> tiles.ring.setTurns(born.byIntegrals, partnerByIntegrals));
    return stages;
  }

  /** Returns the kernels that write a tile's pushes in the third pass. */
  List<Runnable> pushes(float[] pushes) {
    List<Runnable> onTile = new ArrayList<>();
    onTile.add(far::measure);
    onTile.add(() -> far.push(born.byIntegrals, partnerByIntegrals, screened.pushes, pushes));
    necks.ifPresent(
        kernels -> onTile.addAll(kernels.pushes(born.byIntegrals, partnerByIntegrals, pushes)));
    return onTile;
  }

  /** Adds what the pushes leave out. */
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
