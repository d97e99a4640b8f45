package isst.experiment;

import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.model.Observable;
import java.util.Arrays;

/**
 * A standard error at which to stop.
 *
 * @param quantity {@link #LOG_Z}, {@link #HEAT_CAPACITY} or the name of an observable
 * @param betas the reported β at which it must hold, by their places
 */
public record StoppingRule(String quantity, int[] betas, double error) {
  public static final String LOG_Z = "log_z";
  public static final String HEAT_CAPACITY = "heat_capacity";

  private static final long FIRST_CHECK = 256;

  /** An error bar from fewer effective samples than this is too uncertain to stop on. */
  private static final double FEWEST_SAMPLES = 100;

  /** Returns the first step after the given one at which to check: each a quarter later. */
  public static long nextCheck(long step, long every) {
    long observations = FIRST_CHECK;
    while (observations * every <= step) {
      observations += observations / FIRST_CHECK * (FIRST_CHECK / 4);
    }
    return observations * every;
  }

  /** Whether the precision has been reached. */
  public boolean isMet(Estimates estimates) {
    return worstError(estimates) <= error
        && Arrays.stream(betas)
            .map(estimates.index()::reported)
            .allMatch(target -> estimates.effectiveSamples(target, 0) >= FEWEST_SAMPLES);
  }

  /** Returns the quantity's largest standard error over the chosen β. */
  public double worstError(Estimates estimates) {
    int column =
        estimates.index().columns().stream().map(Observable::name).toList().indexOf(quantity);
    return Arrays.stream(betas)
        .map(estimates.index()::reported)
        .mapToObj(
            target ->
                switch (quantity) {
                  case LOG_Z -> estimates.logZ(target);
                  case HEAT_CAPACITY -> estimates.heatCapacity(target);
                  default -> estimates.mean(target, column);
                })
        .mapToDouble(Estimate::error)
        .max()
        .orElseThrow();
  }
}
