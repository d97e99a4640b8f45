package isst.model;

/** Something that a model states about itself, and on which a run's plan or checks depend. */
public enum Trait {
  /** Its energy is known to be smooth and to have no basin that walkers could miss. */
  WELL_BEHAVED,

  /** It is a molecular force field: smooth, in single precision, and with countless wells. */
  FORCE_FIELD,

  /** Much heat would change it for good, as when a molecule isomerises. */
  HEAT_SENSITIVE,

  /** A step costs well under a microsecond for each coordinate. */
  CHEAP,

  /** It is evaluated one walker at a time, so that a part of a batch costs less than a whole. */
  SCALAR,

  /** It is a force field whose kernels fill their lanes from one walker: see {@link Batch}. */
  SINGLE_WALKER,

  /** Another program computes it, at a cost that calls for a short warm-up. */
  EXTERNAL,

  /** V is a solute's part of the energy, so only the coldest β is physical. */
  SOLUTE,

  /** Its gradient was written by hand, and is compared with finite differences before a run. */
  HAND_WRITTEN_GRADIENT,

  /** It was given as a log-likelihood, so that β = 0 is its prior and β = 1 its posterior. */
  LIKELIHOOD,

  /** Its U holds a penalty like k max(0, x)², which is wider than the bound that it stands for. */
  SOFT_WALL
}
