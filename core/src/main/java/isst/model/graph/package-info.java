/** Formulas as graphs of operations on numbers, and their derivatives. */
@NullMarked
package isst.model.graph;

import org.jspecify.annotations.NullMarked;
