/** From a configuration file to experiments, or to an error that says where the fault is. */
@NullMarked
package isst.spark.config;

import org.jspecify.annotations.NullMarked;
