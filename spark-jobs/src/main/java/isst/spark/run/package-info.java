/** The life of a run: start it, resume it or reweight it, whoever supplies the SparkContext. */
@NullMarked
package isst.spark.run;

import org.jspecify.annotations.NullMarked;
