package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.ForceField;
import isst.molecule.force.lanes.AngularDihedrals;
import isst.molecule.force.lanes.FourierSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;

/** All dihedral terms. Each depends on the angle χ between the planes of two {@link Triplets}. */
final class Dihedrals {
  /** A dihedral's nine fields are its two normals and the direction of its central bond. */
  private static final int FIELDS = 9;

  private final ForceField field;
  private final AtomBonds bonds;
  private final Triplets triplets;

  // For each dihedral, the array indices of its normals, its central bond and its planes' torques.
  private final int[] firstNormals;
  private final int[] secondNormals;
  private final int[] axes;
  private final int[] firstTorques;
  private final int[] secondTorques;

  /**
   * The sign that corrects each dihedral's sine and cosine: −1 if exactly one of its two normals is
   * along central bond × outer bond, and otherwise 1.
   */
  private final float[] signs;

  private final float[] energySeries;
  private final float[] slopeSeries;
  private final float[] vectors;
  private final float[] sines;
  private final float[] cosines;
  private final float[] energies;
  private final float[] slopes;

  Dihedrals(ForceField field, List<FourierSeries> series, AtomBonds bonds, Triplets triplets) {
    this.field = field;
    this.bonds = bonds;
    this.triplets = triplets;
    List<int[]> quadruples = quadruples(field, series);
    int count = quadruples.size();
    firstNormals = new int[count];
    secondNormals = new int[count];
    axes = new int[count];
    firstTorques = new int[count];
    secondTorques = new int[count];
    signs = Blocks.allocate(count, 1);
    for (int k = 0; k < count; k++) {
      locate(k, quadruples.get(k));
    }
    energySeries = Blocks.allocate(count, FourierSeries.WIDTH);
    slopeSeries = Blocks.allocate(count, FourierSeries.WIDTH);
    for (int k = 0; k < series.size(); k++) {
      int at = Blocks.at(count - series.size() + k, FourierSeries.WIDTH);
      series.get(k).writeTo(energySeries, at, COUNT);
      series.get(k).derivative().writeTo(slopeSeries, at, COUNT);
    }
    vectors = Blocks.allocate(count, FIELDS);
    sines = Blocks.allocate(count, 1);
    cosines = Blocks.allocate(count, 1);
    energies = Blocks.allocate(count, 1);
    slopes = Blocks.allocate(count, 1);
  }

  /** Returns the atoms of the {@link AngularDihedrals}, followed by those of the Fourier series. */
  static List<int[]> quadruples(ForceField field, List<FourierSeries> series) {
    return Stream.concat(
            AngularDihedrals.quadruples(field.topology()).stream(),
            series.stream().map(FourierSeries::atoms))
        .toList();
  }

  private void locate(int dihedral, int[] atoms) {
    int first = triplets.index(atoms[0], atoms[1], atoms[2]);
    int second = triplets.index(atoms[3], atoms[2], atoms[1]);
    boolean firstAboutV = atoms[0] < atoms[2];
    boolean secondAboutV = atoms[3] < atoms[1];
    firstNormals[dihedral] = Blocks.at(first, 3);
    secondNormals[dihedral] = Blocks.at(second, 3);
    axes[dihedral] = bonds.slot(atoms[1], atoms[2]);
    firstTorques[dihedral] = Blocks.at(first, 2) + (firstAboutV ? 0 : COUNT);
    secondTorques[dihedral] = Blocks.at(second, 2) + (secondAboutV ? 0 : COUNT);
    signs[dihedral] = firstAboutV == secondAboutV ? 1 : -1;
  }

  /** Returns the stages, which add to the energy and to the triplets' torques. */
  List<Runnable> stages(double[] energy) {
    List<Runnable> stages = new ArrayList<>(List.of(this::gather, this::measure));
    stages.add(() -> sum(energySeries, energies));
    stages.add(() -> sum(slopeSeries, slopes));
    if (!AngularDihedrals.quadruples(field.topology()).isEmpty()) {
      stages.addAll(new AngularDihedrals(field, 1, sines, cosines, slopes).stages(energy));
    }
    stages.add(() -> energy[0] += scatter());
    return stages;
  }

  private void gather() {
    float[] normals = triplets.normals;
    float[] direction = bonds.direction;
    for (int k = 0; k < axes.length; k++) {
      int at = Blocks.at(k, FIELDS);
      int m = firstNormals[k];
      int n = secondNormals[k];
      int axis = axes[k];
      vectors[at] = normals[m];
      vectors[at + Y] = normals[m + Y];
      vectors[at + Z] = normals[m + Z];
      vectors[at + POINT] = normals[n];
      vectors[at + POINT + Y] = normals[n + Y];
      vectors[at + POINT + Z] = normals[n + Z];
      vectors[at + 2 * POINT] = direction[axis];
      vectors[at + 2 * POINT + Y] = direction[axis + Y];
      vectors[at + 2 * POINT + Z] = direction[axis + Z];
    }
  }

  /** Computes cos χ = m · n and sin χ = (m × n) · axis, from the unit normals m and n. */
  private void measure() {
    for (int k = 0; k < signs.length; k += COUNT) {
      int at = FIELDS * k;
      FloatVector mx = F32.cast(fromArray(FLOATS, vectors, at));
      FloatVector my = F32.cast(fromArray(FLOATS, vectors, at + Y));
      FloatVector mz = F32.cast(fromArray(FLOATS, vectors, at + Z));
      FloatVector nx = fromArray(FLOATS, vectors, at + POINT);
      FloatVector ny = fromArray(FLOATS, vectors, at + POINT + Y);
      FloatVector nz = fromArray(FLOATS, vectors, at + POINT + Z);
      FloatVector sign = fromArray(FLOATS, signs, k);
      FloatVector x = my.mul(nz).sub(mz.mul(ny)).mul(fromArray(FLOATS, vectors, at + 2 * POINT));
      FloatVector xy =
          mz.mul(nx).sub(mx.mul(nz)).fma(fromArray(FLOATS, vectors, at + 2 * POINT + Y), x);
      FloatVector sine =
          mx.mul(ny).sub(my.mul(nx)).fma(fromArray(FLOATS, vectors, at + 2 * POINT + Z), xy);
      sine.mul(sign).intoArray(sines, k);
      mx.fma(nx, my.fma(ny, mz.mul(nz))).mul(sign).intoArray(cosines, k);
    }
  }

  private void sum(float[] series, float[] out) {
    for (int k = 0; k < signs.length; k += COUNT) {
      int a = FourierSeries.WIDTH * k;
      int b = a + (FourierSeries.ORDER + 1) * COUNT;
      FloatVector cosine = F32.cast(fromArray(FLOATS, cosines, k));
      FloatVector even = fromArray(FLOATS, series, a + 6 * COUNT);
      even = cosine.fma(even, fromArray(FLOATS, series, a + 5 * COUNT));
      even = cosine.fma(even, fromArray(FLOATS, series, a + 4 * COUNT));
      even = cosine.fma(even, fromArray(FLOATS, series, a + 3 * COUNT));
      even = cosine.fma(even, fromArray(FLOATS, series, a + 2 * COUNT));
      even = cosine.fma(even, fromArray(FLOATS, series, a + COUNT));
      even = cosine.fma(even, fromArray(FLOATS, series, a));
      FloatVector odd = fromArray(FLOATS, series, b + 5 * COUNT);
      odd = cosine.fma(odd, fromArray(FLOATS, series, b + 4 * COUNT));
      odd = cosine.fma(odd, fromArray(FLOATS, series, b + 3 * COUNT));
      odd = cosine.fma(odd, fromArray(FLOATS, series, b + 2 * COUNT));
      odd = cosine.fma(odd, fromArray(FLOATS, series, b + COUNT));
      odd = cosine.fma(odd, fromArray(FLOATS, series, b));
      odd.fma(fromArray(FLOATS, sines, k), even).intoArray(out, k);
    }
  }

  /** Adds each dV/dχ to its planes' torques, and returns the series' energy. */
  private double scatter() {
    float[] torques = triplets.torques;
    double energy = 0;
    for (int k = 0; k < axes.length; k++) {
      torques[firstTorques[k]] += slopes[k];
      torques[secondTorques[k]] -= slopes[k];
      energy += energies[k];
    }
    return energy;
  }
}
