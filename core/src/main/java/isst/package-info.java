/**
 * The library's entry point: describe a run with {@link isst.Ensemble}, and read its {@link
 * isst.Results}.
 */
@NullMarked
package isst;

import org.jspecify.annotations.NullMarked;
