package isst.molecule.force.atoms;

import static isst.molecule.force.atoms.Tiles.Y;
import static isst.molecule.force.atoms.Tiles.Z;
import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.GeneralisedBorn;
import isst.molecule.force.lanes.BornRadii;
import isst.molecule.force.lanes.Salt;
import isst.simd.FloatMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** The generalised Born energy of each pair of atoms, given their Born radii. */
final class AtomBornPairs {
  /**
   * Exponents are clamped here: a factor below e⁻³⁰ is negligible, and would lead to slow subnormal
   * numbers.
   */
  private static final float LOWEST_EXPONENT = -30;

  /** Each pair's −(dV/dr)/r at fixed Born radii, in tile order. */
  final float[] forces;

  private final Tiles tiles;
  private final BornRadii born;
  private final float kappa;
  private final float cutoffSquared;
  private final float[] ownerCharges;
  private final float[] partnerCharges;
  private final float[] partnerRadii;
  private final float[] partnerInverses;
  private final float[] partnerByLogRadii;
  private final float[] energies;

  // Scratch arrays for the current tile. The last two are the factors by which salt scales a pair's
  // energy and its derivative.
  private final float[] squares;
  private final float[] dampings;
  private final float[] onEnergies;
  private final float[] onSlopes;

  AtomBornPairs(GeneralisedBorn solvent, double cutoff, BornRadii born, Tiles tiles) {
    this.tiles = tiles;
    this.born = born;
    Ring ring = tiles.ring;
    kappa = (float) solvent.kappa();
    cutoffSquared = (float) (cutoff * cutoff);
    forces = new float[ring.slots()];
    ownerCharges = ring.forOwners(i -> GeneralisedBorn.SCREENING * solvent.atoms().get(i).charge());
    partnerCharges = ring.forPartners(i -> solvent.atoms().get(i).charge());
    partnerRadii = ring.newDoubled();
    Arrays.fill(partnerRadii, 1);
    partnerInverses = ring.newDoubled();
    partnerByLogRadii = ring.newDoubled();
    energies = new float[ring.owners()];
    squares = tiles.newScratch();
    dampings = tiles.newScratch();
    onEnergies = tiles.newScratch();
    Arrays.fill(onEnergies, 1);
    onSlopes = onEnergies.clone();
  }

  /**
   * Returns the stages, which add to the energy and to its derivatives with respect to the Born
   * radii.
   */
  List<Runnable> stages(double[] energy) {
    List<Runnable> onTile = new ArrayList<>();
    onTile.add(this::findExponents);
    onTile.add(() -> FloatMath.exp(dampings, dampings, 0, tiles.offsets * COUNT));
    if (kappa > 0) {
      onTile.add(this::findSaltExponents);
      onTile.add(() -> FloatMath.exp(onSlopes, onEnergies, 0, tiles.offsets * COUNT));
      onTile.add(() -> Salt.factors(onSlopes, onEnergies, 0, tiles.offsets * COUNT));
    }
    onTile.add(this::addEnergies);
    return List.of(
        this::begin,
        tiles.sweep(onTile, () -> tiles.addColumns(partnerByLogRadii)),
        () -> energy[0] += end());
  }

  private void begin() {
    tiles.ring.setDoubled(born.radii, partnerRadii);
    for (int k = 0; k < partnerRadii.length; k++) {
      partnerInverses[k] = 1 / partnerRadii[k];
    }
    Arrays.fill(partnerByLogRadii, 0);
    Arrays.fill(energies, 0);
  }

  private double end() {
    double energy = 0;
    for (int i = 0; i < tiles.ring.atoms(); i++) {
      born.byLogRadii[i] += tiles.ring.total(partnerByLogRadii, i);
      energy += energies[i];
    }
    return energy;
  }

  private void findExponents() {
    float[] position = tiles.position;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector scale = F32.cast(fromArray(FLOATS, partnerInverses, i)).mul(-0.25f);
    FloatVector cutoff2 = F32.cast(broadcast(FLOATS, cutoffSquared));
    FloatVector lowest = broadcast(FLOATS, LOWEST_EXPONENT);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector dx = ix.sub(fromArray(FLOATS, position, partner + row));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, partner + row + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, partner + row + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.mul(dz)));
      r2 = r2.blend(cutoff2, cutoff2.lt(r2));
      r2.intoArray(squares, row * COUNT);
      FloatVector exponent = r2.mul(scale.mul(fromArray(FLOATS, partnerInverses, partner + row)));
      exponent.blend(lowest, exponent.lt(lowest)).intoArray(dampings, row * COUNT);
    }
  }

  private void findSaltExponents() {
    int partner = tiles.partner();
    FloatVector radius = F32.cast(fromArray(FLOATS, born.radii, tiles.owner));
    FloatVector lowest = broadcast(FLOATS, LOWEST_EXPONENT);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector exponent =
          radius
              .mul(fromArray(FLOATS, partnerRadii, partner + row))
              .fma(
                  fromArray(FLOATS, dampings, row * COUNT), fromArray(FLOATS, squares, row * COUNT))
              .sqrt()
              .mul(-kappa);
      exponent.blend(lowest, exponent.lt(lowest)).intoArray(onSlopes, row * COUNT);
    }
  }

  private void addEnergies() {
    float[] buffer = tiles.buffer;
    int owner = tiles.owner;
    int partner = tiles.partner();
    int slot = tiles.slot;
    int cell = owner;
    int nextCell = tiles.bufferWidth + 1;
    FloatVector charge = F32.cast(fromArray(FLOATS, ownerCharges, owner));
    FloatVector radius = F32.cast(fromArray(FLOATS, born.radii, owner));
    FloatVector cutoff2 = broadcast(FLOATS, cutoffSquared);
    FloatVector energy = fromArray(FLOATS, energies, owner);
    FloatVector byLogRadius = fromArray(FLOATS, born.byLogRadii, owner);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      int at = row * COUNT;
      FloatVector r2 = F32.cast(fromArray(FLOATS, squares, at));
      FloatVector damping = F32.cast(fromArray(FLOATS, dampings, at));
      FloatVector product = radius.mul(fromArray(FLOATS, partnerRadii, partner + row));
      FloatVector overSquare = F32.cast(broadcast(FLOATS, 1f)).div(product.fma(damping, r2));
      FloatVector pair =
          overSquare.sqrt().mul(charge.mul(fromArray(FLOATS, partnerCharges, partner + row)));
      energy = pair.fma(fromArray(FLOATS, onEnergies, at), energy);
      FloatVector steepness = pair.mul(overSquare.mul(fromArray(FLOATS, onSlopes, at)));
      FloatVector fOverR = steepness.mul(damping.fma(-0.25f, 1f));
      F32.cast(broadcast(FLOATS, 0f)).blend(fOverR, r2.lt(cutoff2)).intoArray(forces, slot + at);
      // The derivative with respect to log(Born radius) is the same for both atoms.
      FloatVector spread = F32.cast(r2.fma(broadcast(FLOATS, 0.25f), product));
      FloatVector byLog = F32.cast(F32.cast(spread.mul(damping.mul(-0.5f))).mul(steepness));
      byLogRadius = F32.cast(byLog.add(byLogRadius));
      byLog.intoArray(buffer, cell);
      cell += nextCell;
    }
    F32.cast(energy).intoArray(energies, owner);
    F32.cast(byLogRadius).intoArray(born.byLogRadii, owner);
  }
}
