package isst.results;

import isst.input.Text;
import isst.model.Units;
import java.util.List;
import java.util.stream.Collectors;

/** Words for temperatures in warnings: β, or kelvin for a molecule. */
record Places(Units units) {
  private static final int MOST_LISTED = 4;

  String of(double beta) {
    return of(List.of(beta));
  }

  String of(List<Double> betas) {
    boolean kelvin = units == Units.MOLECULAR;
    String listed =
        betas.stream()
            .limit(MOST_LISTED)
            .map(beta -> Text.round(kelvin ? units.temperatureAt(beta) : beta, 4))
            .collect(Collectors.joining(", "));
    String more =
        betas.size() > MOST_LISTED ? " and " + (betas.size() - MOST_LISTED) + " more" : "";
    return kelvin ? listed + " K" + more : "beta = " + listed + more;
  }
}
