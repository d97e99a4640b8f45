package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.simd.Points;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** Dihedrals whose energy is a Fourier series. They need only the angle's sine and cosine. */
final class FourierDihedrals {
  private final Torsions torsions;
  private final float[] energySeries;
  private final float[] slopeSeries;
  private final float[] energies;

  FourierDihedrals(List<FourierSeries> series, LaneBonds bonds) {
    torsions = new Torsions(series.stream().map(FourierSeries::atoms).toList(), bonds);
    energySeries = new float[series.size() * FourierSeries.WIDTH];
    slopeSeries = new float[energySeries.length];
    for (int k = 0; k < series.size(); k++) {
      series.get(k).writeTo(energySeries, k * FourierSeries.WIDTH, 1);
      series.get(k).derivative().writeTo(slopeSeries, k * FourierSeries.WIDTH, 1);
    }
    energies = new float[series.size() * COUNT];
  }

  /** Returns the pipeline stages, which add each walker's dihedral energy to {@code energy}. */
  List<Runnable> stages(double[] energy) {
    return torsions.stagesAround(
        () -> sum(energySeries, energies),
        () -> Points.addRows(energies, energy),
        () -> sum(slopeSeries, torsions.slopes));
  }

  private void sum(float[] series, float[] out) {
    for (int torsion = 0; torsion < energies.length / COUNT; torsion++) {
      int a = torsion * FourierSeries.WIDTH;
      int b = a + FourierSeries.ORDER + 1;
      FloatVector cosine = F32.cast(fromArray(FLOATS, torsions.cosines, torsion * COUNT));
      FloatVector even = cosine.fma(series[a + 6], series[a + 5]);
      even = even.fma(cosine, broadcast(FLOATS, series[a + 4]));
      even = even.fma(cosine, broadcast(FLOATS, series[a + 3]));
      even = even.fma(cosine, broadcast(FLOATS, series[a + 2]));
      even = even.fma(cosine, broadcast(FLOATS, series[a + 1]));
      even = even.fma(cosine, broadcast(FLOATS, series[a]));
      FloatVector odd = cosine.fma(series[b + 5], series[b + 4]);
      odd = odd.fma(cosine, broadcast(FLOATS, series[b + 3]));
      odd = odd.fma(cosine, broadcast(FLOATS, series[b + 2]));
      odd = odd.fma(cosine, broadcast(FLOATS, series[b + 1]));
      odd = odd.fma(cosine, broadcast(FLOATS, series[b]));
      FloatVector sine = fromArray(FLOATS, torsions.sines, torsion * COUNT);
      odd.fma(sine, even).intoArray(out, torsion * COUNT);
    }
  }
}
