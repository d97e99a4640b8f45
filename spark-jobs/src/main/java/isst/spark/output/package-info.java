/** The files that users read: the tables, the manifest and the report. */
@NullMarked
package isst.spark.output;

import org.jspecify.annotations.NullMarked;
