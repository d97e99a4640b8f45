package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;

import isst.molecule.Topology;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.HarmonicImproper;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.force.CmapSurface;
import isst.molecule.force.ForceField;
import isst.simd.FloatMath;
import isst.simd.Lanes;
import isst.simd.VectorMath;
import java.util.ArrayList;
import java.util.List;

/**
 * The dihedral terms that need the angle itself: harmonic impropers, CMAP corrections, and
 * multiplicities too high for a {@link FourierSeries}. They are evaluated in scalar code, because
 * they are few and each walker needs a different CMAP cell.
 */
public final class AngularDihedrals {
  private final List<HarmonicImproper> impropers;
  private final List<CmapSurface> surfaces;
  private final List<PeriodicDihedral> harmonics;
  private final int walkers;
  private final Runnable measure;
  private final float[] slopes;

  private final double[] offsets;
  private final float[] angles;
  private final double[] mapSlopes = new double[2];
  private final double[] phases = Lanes.rows(1);
  private final double[] phaseSines = Lanes.rows(1);
  private final double[] phaseCosines = Lanes.rows(1);

  /**
   * Creates the terms on shared arrays. Each array starts with the dihedrals of {@link
   * #quadruples}, and holds {@code walkers} consecutive values for each.
   */
  public AngularDihedrals(
      ForceField field, int walkers, float[] sines, float[] cosines, float[] slopes) {
    this.walkers = walkers;
    this.slopes = slopes;
    impropers = field.topology().impropers();
    surfaces = field.cmapSurfaces();
    harmonics = highHarmonics(field.topology());
    offsets = quadruples(field.topology()).stream().mapToDouble(Torsions::offset).toArray();
    angles = new float[(offsets.length * walkers + COUNT - 1) / COUNT * COUNT];
    measure = () -> FloatMath.angles(sines, cosines, angles);
  }

  /**
   * The atoms of each improper, then of each CMAP's φ and ψ, then of each dihedral of high
   * multiplicity.
   */
  public static List<int[]> quadruples(Topology topology) {
    List<int[]> quadruples = new ArrayList<>();
    for (HarmonicImproper term : topology.impropers()) {
      quadruples.add(Torsions.forwards(term.i(), term.j(), term.k(), term.l()));
    }
    for (Cmap term : topology.cmaps()) {
      quadruples.add(Torsions.forwards(term.i(), term.j(), term.k(), term.l()));
      quadruples.add(Torsions.forwards(term.j(), term.k(), term.l(), term.m()));
    }
    for (PeriodicDihedral term : highHarmonics(topology)) {
      quadruples.add(Torsions.forwards(term.i(), term.j(), term.k(), term.l()));
    }
    return quadruples;
  }

  private static List<PeriodicDihedral> highHarmonics(Topology topology) {
    return topology.periodicDihedrals().stream()
        .filter(term -> !FourierSeries.holds(term))
        .toList();
  }

  /**
   * Returns the pipeline stages, which write dV/dφ to {@code slopes} and add to each walker's
   * energy.
   */
  public List<Runnable> stages(double[] energy) {
    return List.of(
        measure, () -> addImpropers(energy), () -> addMaps(energy), () -> addHarmonics(energy));
  }

  private void addImpropers(double[] energy) {
    for (int torsion = 0; torsion < impropers.size(); torsion++) {
      HarmonicImproper term = impropers.get(torsion);
      for (int lane = 0; lane < walkers; lane++) {
        double twist = dihedral(torsion, lane) - term.angle();
        twist -= 2 * Math.PI * Math.rint(twist * (0.5 / Math.PI));
        energy[lane] += term.stiffness() * twist * twist / 2;
        setSlope(torsion, lane, term.stiffness() * twist);
      }
    }
  }

  private void addMaps(double[] energy) {
    for (int map = 0; map < surfaces.size(); map++) {
      int phi = impropers.size() + 2 * map;
      int psi = phi + 1;
      for (int lane = 0; lane < walkers; lane++) {
        energy[lane] +=
            surfaces.get(map).energy(dihedral(phi, lane), dihedral(psi, lane), mapSlopes);
        setSlope(phi, lane, mapSlopes[0]);
        setSlope(psi, lane, mapSlopes[1]);
      }
    }
  }

  private void addHarmonics(double[] energy) {
    for (int k = 0; k < harmonics.size(); k++) {
      PeriodicDihedral term = harmonics.get(k);
      int torsion = impropers.size() + 2 * surfaces.size() + k;
      for (int lane = 0; lane < walkers; lane++) {
        phases[lane] = term.multiplicity() * dihedral(torsion, lane) - term.phase();
      }
      VectorMath.sinCos(phases, phaseSines, phaseCosines, COUNT);
      for (int lane = 0; lane < walkers; lane++) {
        energy[lane] += term.height() * (1 + phaseCosines[lane]);
        setSlope(torsion, lane, -term.height() * term.multiplicity() * phaseSines[lane]);
      }
    }
  }

  private double dihedral(int torsion, int lane) {
    return angles[torsion * walkers + lane] + offsets[torsion];
  }

  private void setSlope(int torsion, int lane, double slope) {
    slopes[torsion * walkers + lane] = (float) slope;
  }
}
