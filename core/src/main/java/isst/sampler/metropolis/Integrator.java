package isst.sampler.metropolis;

import isst.simd.LaneSet;

/**
 * One reversible step of Hamiltonian dynamics, which keeps volumes, for the walkers at some of the
 * nodes. The velocities of the current batch hold the momenta. Not thread-safe.
 */
interface Integrator {
  /** Whether this integrator serves a node. */
  boolean serves(int node);

  /** Returns the longest step at a node that it serves. */
  double longestStep(int node);

  /** The largest factor by which a walker that adapts its own step may lengthen it. */
  double maxStretch();

  /** The factor by which the momentum is multiplied at each refresh, before noise is added. */
  double persistence();

  /** Sets one walker's node and step. */
  void aim(int lane, int node, double step);

  /** Makes the first half kick and the drift, and writes the proposed positions. */
  void open(LaneSet moving);

  /** Makes the second half kick, once the proposals have been evaluated. */
  void close();

  /** Returns −ΔH for a walker, where H is its node's potential plus the kinetic energy. */
  double logRatio(int lane);

  /** Gives the accepted walkers their proposed momenta, and reverses those of the rejected. */
  void setMomenta(LaneSet accepted, LaneSet rejected);
}
