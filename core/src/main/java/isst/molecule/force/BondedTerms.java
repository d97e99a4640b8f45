package isst.molecule.force;

import isst.molecule.Topology;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.HarmonicImproper;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.Topology.RyckaertBellemans;
import java.util.List;

/** Bonds, angles and dihedrals. Each method returns an energy and adds its gradient. */
final class BondedTerms {
  private BondedTerms() {}

  static double bonds(List<Bond> bonds, Geometry geometry) {
    double energy = 0;
    for (Bond bond : bonds) {
      energy += spring(bond.i(), bond.j(), bond.length(), bond.stiffness(), geometry);
    }
    return energy;
  }

  static double angles(List<Angle> angles, Geometry geometry) {
    double energy = 0;
    for (Angle term : angles) {
      double bend = geometry.angle(term.i(), term.j(), term.k()) - term.angle();
      geometry.addAngleSlope(term.i(), term.j(), term.k(), term.stiffness() * bend);
      energy += term.stiffness() * bend * bend / 2;
      if (term.spanStiffness() != 0) {
        energy += spring(term.i(), term.k(), term.span(), term.spanStiffness(), geometry);
      }
    }
    return energy;
  }

  static double dihedrals(Topology topology, List<CmapSurface> surfaces, Geometry geometry) {
    double energy = 0;
    for (PeriodicDihedral term : topology.periodicDihedrals()) {
      energy += periodic(term, geometry);
    }
    for (RyckaertBellemans term : topology.ryckaertBellemans()) {
      energy += ryckaertBellemans(term, geometry);
    }
    for (HarmonicImproper term : topology.impropers()) {
      energy += improper(term, geometry);
    }
    for (int map = 0; map < surfaces.size(); map++) {
      energy += cmap(topology.cmaps().get(map), surfaces.get(map), geometry);
    }
    return energy;
  }

  private static double spring(int i, int j, double length, double stiffness, Geometry geometry) {
    double r = geometry.distance(i, j);
    geometry.addDistanceSlope(i, j, r, stiffness * (r - length));
    return stiffness * (r - length) * (r - length) / 2;
  }

  private static double periodic(PeriodicDihedral term, Geometry geometry) {
    double phi = geometry.dihedral(term.i(), term.j(), term.k(), term.l());
    double argument = term.multiplicity() * phi - term.phase();
    double slope = -term.height() * term.multiplicity() * StrictMath.sin(argument);
    geometry.addDihedralSlope(term.i(), term.j(), term.k(), term.l(), slope);
    return term.height() * (1 + StrictMath.cos(argument));
  }

  private static double ryckaertBellemans(RyckaertBellemans term, Geometry geometry) {
    double psi = geometry.dihedral(term.i(), term.j(), term.k(), term.l()) - Math.PI;
    double cosine = StrictMath.cos(psi);
    double energy = 0;
    double byCosine = 0;
    for (int power = term.coefficients().length - 1; power >= 0; power--) {
      byCosine = byCosine * cosine + energy;
      energy = energy * cosine + term.coefficients()[power];
    }
    double slope = -byCosine * StrictMath.sin(psi);
    geometry.addDihedralSlope(term.i(), term.j(), term.k(), term.l(), slope);
    return energy;
  }

  private static double improper(HarmonicImproper term, Geometry geometry) {
    double phi = geometry.dihedral(term.i(), term.j(), term.k(), term.l());
    double twist = Math.IEEEremainder(phi - term.angle(), 2 * Math.PI);
    geometry.addDihedralSlope(term.i(), term.j(), term.k(), term.l(), term.stiffness() * twist);
    return term.stiffness() * twist * twist / 2;
  }

  private static double cmap(Cmap term, CmapSurface surface, Geometry geometry) {
    double phi = geometry.dihedral(term.i(), term.j(), term.k(), term.l());
    double psi = geometry.dihedral(term.j(), term.k(), term.l(), term.m());
    double[] slopes = new double[2];
    double energy = surface.energy(phi, psi, slopes);
    geometry.addDihedralSlope(term.i(), term.j(), term.k(), term.l(), slopes[0]);
    geometry.addDihedralSlope(term.j(), term.k(), term.l(), term.m(), slopes[1]);
    return energy;
  }
}
