/** The command line: one small class for each command. */
@NullMarked
package isst.spark.cli;

import org.jspecify.annotations.NullMarked;
