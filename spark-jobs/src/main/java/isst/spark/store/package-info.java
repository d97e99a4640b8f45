/** A run's folder on any Hadoop file system: checkpoints, samples, frames and the lock. */
@NullMarked
package isst.spark.store;

import org.jspecify.annotations.NullMarked;
