package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;

import isst.molecule.force.BornAtom;
import isst.molecule.force.GeneralisedBorn;
import isst.simd.VectorMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The per-atom steps of generalised Born: from the descreening integral to the Born radius and
 * self-energy, and the chain rule back again. Arrays are indexed by atom × walkers + walker.
 */
public final class BornRadii {
  /**
   * Each atom's descreening integral, which the caller must fill before the {@link #stages} run.
   */
  public final float[] integrals;

  public final float[] radii;

  /**
   * dV/d(log R) for each Born radius R. This class writes the self and surface terms, and the pair
   * kernels add theirs.
   */
  public final float[] byLogRadii;

  /**
   * The derivative of V with respect to each descreening integral, written by {@link #findSlopes}.
   */
  public final float[] byIntegrals;

  private final GeneralisedBorn solvent;
  private final BornAtom[] atoms;
  private final int walkers;

  /** Holds exp(2x) and then tanh x, where x is the atom's {@link BornAtom#burial}. */
  private final double[] tanh;

  private final double[] born;

  /** The salt's damping factor for each atom, exp(−κ × Born radius). */
  private final double[] dampings;

  /**
   * Allocates the arrays. {@code length} must be at least the number of atoms times {@code
   * walkers}.
   */
  public BornRadii(GeneralisedBorn solvent, int walkers, int length) {
    this.solvent = solvent;
    this.walkers = walkers;
    atoms = solvent.atoms().toArray(BornAtom[]::new);
    integrals = new float[length];
    radii = new float[length];
    Arrays.fill(radii, 1);
    byLogRadii = new float[length];
    byIntegrals = new float[length];
    tanh = new double[(atoms.length * walkers + COUNT - 1) / COUNT * COUNT];
    born = new double[tanh.length];
    dampings = new double[tanh.length];
    Arrays.fill(dampings, 1);
  }

  /** Returns the stages that find the radii, and add to each walker's energy. */
  public List<Runnable> stages(double[] energy) {
    List<Runnable> stages = new ArrayList<>();
    stages.add(this::findBurials);
    stages.add(() -> VectorMath.exp(tanh, tanh, tanh.length));
    stages.add(this::findRadii);
    if (solvent.kappa() > 0) {
      stages.add(this::findExponents);
      stages.add(() -> VectorMath.exp(dampings, dampings, dampings.length));
    }
    stages.add(() -> addOwnEnergies(energy));
    return stages;
  }

  private void findBurials() {
    for (int i = 0; i < atoms.length; i++) {
      for (int at = i * walkers; at < (i + 1) * walkers; at++) {
        tanh[at] = 2 * atoms[i].burial(integrals[at]);
      }
    }
  }

  private void findRadii() {
    for (int i = 0; i < atoms.length; i++) {
      for (int at = i * walkers; at < (i + 1) * walkers; at++) {
        tanh[at] = 1 - 2 / (tanh[at] + 1);
        born[at] = atoms[i].bornRadius(tanh[at]);
        radii[at] = (float) born[at];
      }
    }
  }

  private void findExponents() {
    for (int at = 0; at < born.length; at++) {
      dampings[at] = -solvent.kappa() * born[at];
    }
  }

  private void addOwnEnergies(double[] energy) {
    boolean salty = solvent.kappa() > 0;
    for (int i = 0; i < atoms.length; i++) {
      for (int walker = 0; walker < walkers; walker++) {
        int at = i * walkers + walker;
        double screening =
            salty ? GeneralisedBorn.screening(dampings[at]) : GeneralisedBorn.SCREENING;
        double self = atoms[i].selfEnergy(screening, born[at]);
        double steep =
            salty ? atoms[i].selfEnergy(solvent.steepness(dampings[at], born[at]), born[at]) : self;
        double surface = atoms[i].surfaceEnergy(born[at]);
        energy[walker] += self + surface;
        byLogRadii[at] = (float) -(steep + 6 * surface);
      }
    }
  }

  /** Applies the chain rule from the Born radii to the descreening integrals. */
  public void findSlopes() {
    for (int i = 0; i < atoms.length; i++) {
      for (int at = i * walkers; at < (i + 1) * walkers; at++) {
        double slope = atoms[i].bornRadiusSlope(integrals[at], tanh[at], radii[at]);
        byIntegrals[at] = (float) (byLogRadii[at] * slope / radii[at]);
      }
    }
  }
}
