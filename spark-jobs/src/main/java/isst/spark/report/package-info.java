/** Turns a run's manifest and tables into one page that works offline. */
@NullMarked
package isst.spark.report;

import org.jspecify.annotations.NullMarked;
