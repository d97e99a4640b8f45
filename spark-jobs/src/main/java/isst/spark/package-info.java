/**
 * Runs ensembles on Spark. {@link isst.spark.Isst} is the one class here that users may rely on.
 */
@NullMarked
package isst.spark;

import org.jspecify.annotations.NullMarked;
