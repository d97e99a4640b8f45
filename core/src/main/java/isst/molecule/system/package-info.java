/** A molecular system as a model to sample: its forces, constraints, observables and start. */
@NullMarked
package isst.molecule.system;

import org.jspecify.annotations.NullMarked;
