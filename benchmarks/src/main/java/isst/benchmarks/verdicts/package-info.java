/** Measures how often the verdicts are right, on the problems in benchmarks/verdicts. */
@NullMarked
package isst.benchmarks.verdicts;

import org.jspecify.annotations.NullMarked;
