package isst.sampler.metropolis;

/** How the step sizes are adapted in a pass. */
enum StepTuning {
  /** Step sizes are frozen and acceptances are not counted, as in production. */
  NOTHING,

  /** Step sizes are frozen, and acceptances are counted to tune them for the next pass. */
  BETWEEN_PASSES,

  /**
   * Each walker also adapts its own step size as it goes. That is quick, but the moves are not
   * exact.
   */
  EACH_WALKER
}
