package isst.sampler.metropolis;

/** How the lengths of the steps are adapted in a pass. */
enum Adapting {
  /** They are frozen, and nothing is counted, as in production. */
  NOTHING,

  /** They are frozen, and acceptances are counted so that the next pass can have better ones. */
  BETWEEN_PASSES,

  /** Each walker also adapts its own as it goes. That is quick, but the moves are not exact. */
  EACH_WALKER
}
