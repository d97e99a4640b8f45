package isst.ensemble;

import isst.input.Text;
import isst.model.Model;
import isst.tempering.WindowedModel;

/** A walker's energy has stopped being finite. The same run would do the same again. */
public final class Divergence extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception from a message that names the walker, the step and the cure. */
  public Divergence(String message) {
    super(message);
  }

  static Divergence of(
      int walker,
      long step,
      String phase,
      double energy,
      double timeStep,
      boolean usersOwn,
      Model model) {
    String cure =
        step == 0
            ? "Check the starting state and the energy function."
            : "Reduce dynamics.time-step from "
                + Text.round(timeStep, 6)
                + ", to a half or less, and check that the energy is defined and bounded below"
                + " wherever a walker can go."
                + (usersOwn
                    ? " If a coordinate has a bound, declare it with lower or upper, since no wall holds every step. Or use dynamics.integrator = metropolis, which finds its own steps and rejects any that leave the model."
                    : "");
    if (step > 0 && model instanceof WindowedModel) {
      cure += " Windows that are narrower than a step do this too: use fewer, or a wider range.";
    }
    return new Divergence(
        "The energy of walker %s stopped being finite at step %s of %s (it is %s). %s"
            .formatted(
                walker,
                step,
                phase,
                Text.round(energy, 3),
                model.base().instability(timeStep).orElse(cure)));
  }
}
