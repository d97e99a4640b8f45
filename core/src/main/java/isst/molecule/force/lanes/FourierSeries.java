package isst.molecule.force.lanes;

import isst.molecule.Topology;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.Topology.RyckaertBellemans;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;

/**
 * All the periodic and Ryckaert–Bellemans terms on four atoms, as V = A(cos χ) + sin χ B(cos χ)
 * with polynomials A and B. χ is the dihedral angle less the {@link Torsions#offset} of 0 or π.
 */
public record FourierSeries(int[] atoms, PolynomialFunction even, PolynomialFunction odd) {
  /** The highest multiplicity that a series holds, and the highest that force fields use. */
  public static final int ORDER = 6;

  /** The number of coefficients in the two polynomials together. */
  public static final int WIDTH = 2 * ORDER + 1;

  /** Returns one series for each quadruple of atoms that has a non-zero term. */
  public static List<FourierSeries> of(Topology topology) {
    Map<List<Integer>, FourierSeries> merged = new LinkedHashMap<>();
    Stream.concat(
            topology.periodicDihedrals().stream()
                .filter(term -> term.height() != 0 && holds(term))
                .map(FourierSeries::periodic),
            topology.ryckaertBellemans().stream()
                .filter(term -> Arrays.stream(term.coefficients()).anyMatch(c -> c != 0))
                .map(FourierSeries::ryckaertBellemans))
        .forEachOrdered(
            series ->
                merged.merge(
                    Arrays.stream(series.atoms).boxed().toList(), series, FourierSeries::plus));
    return List.copyOf(merged.values());
  }

  /** Whether a term's multiplicity is low enough for a series. */
  static boolean holds(PeriodicDihedral term) {
    return Math.abs((long) term.multiplicity()) <= ORDER;
  }

  private static FourierSeries periodic(PeriodicDihedral term) {
    int[] atoms = Torsions.forwards(term.i(), term.j(), term.k(), term.l());
    int n = term.multiplicity();
    double lag = term.phase() - n * Torsions.offset(atoms);
    // With T the nth Chebyshev polynomial, cos nχ = T(cos χ), and so sin nχ = sin χ T′(cos χ) / n.
    PolynomialFunction chebyshev = PolynomialsUtils.createChebyshevPolynomial(Math.abs(n));
    PolynomialFunction height = polynomial(term.height());
    return new FourierSeries(
        atoms,
        chebyshev.multiply(polynomial(StrictMath.cos(lag))).add(polynomial(1)).multiply(height),
        chebyshev
            .polynomialDerivative()
            .multiply(polynomial(n == 0 ? 0 : StrictMath.sin(lag) / n))
            .multiply(height));
  }

  private static FourierSeries ryckaertBellemans(RyckaertBellemans term) {
    int[] atoms = Torsions.forwards(term.i(), term.j(), term.k(), term.l());
    double sign = StrictMath.cos(Torsions.offset(atoms) - Math.PI);
    double[] coefficients = new double[term.coefficients().length];
    Arrays.setAll(coefficients, n -> term.coefficients()[n] * StrictMath.pow(sign, n));
    return new FourierSeries(atoms, polynomial(coefficients), polynomial(0));
  }

  /** The series for dV/dχ. */
  public FourierSeries derivative() {
    return new FourierSeries(
        atoms,
        odd.multiply(polynomial(0, 1))
            .add(odd.polynomialDerivative().multiply(polynomial(-1, 0, 1))),
        even.polynomialDerivative().negate());
  }

  /**
   * Writes the coefficients of {@code even} and then of {@code odd}, lowest power first, {@code
   * stride} elements apart.
   */
  public void writeTo(float[] coefficients, int from, int stride) {
    double[] a = even.getCoefficients();
    double[] b = odd.getCoefficients();
    for (int n = 0; n < a.length; n++) {
      coefficients[from + n * stride] = (float) a[n];
    }
    for (int n = 0; n < b.length; n++) {
      coefficients[from + (ORDER + 1 + n) * stride] = (float) b[n];
    }
  }

  private FourierSeries plus(FourierSeries other) {
    return new FourierSeries(atoms, even.add(other.even), odd.add(other.odd));
  }

  private static PolynomialFunction polynomial(double... coefficients) {
    return new PolynomialFunction(coefficients);
  }
}
