package isst.ensemble;

import java.util.List;

/** Stops a warm-up that has found no place where the model is finite. */
public final class FiniteDraws {
  private FiniteDraws() {}

  /**
   * Returns its argument, the list of draws at which the model was finite.
   *
   * @throws Divergence if the list is empty
   */
  public static <T> List<T> require(List<T> finite) {
    if (finite.isEmpty()) {
      throw new Divergence(
          "The energy or the prior is not finite anywhere that the walkers went, nor at their start. If the model is finite only in a small region, give each coordinate a start inside it, or raise run.warm-up to draw more points. Otherwise check the bounds, the energy function, and that any data lie where their density allows: counts must be whole numbers, and Bernoulli outcomes 0 or 1.");
    }
    return finite;
  }
}
