package isst.search;

import isst.ensemble.Walker;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.Phase;
import java.util.List;

/** A phase that looks for wells, and in which walkers do not move. */
public interface SearchPhase extends Phase {
  /**
   * The map: makes some walkers' quenches in the steps after {@code from}, up to {@code to}.
   *
   * @param first the id of the first of the walkers, whose ids are consecutive
   */
  FoundWells map(Pass pass, long from, long to, int first, List<Walker> walkers);

  /** Returns the tuning with the wells of a finished pass, and which pass to make next. */
  Adaptation learn(Pass pass);
}
