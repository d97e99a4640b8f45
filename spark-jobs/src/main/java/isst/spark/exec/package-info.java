/** Rounds as Spark jobs. Map: advance some walkers. Reduce: merge their tallies. */
@NullMarked
package isst.spark.exec;

import org.jspecify.annotations.NullMarked;
