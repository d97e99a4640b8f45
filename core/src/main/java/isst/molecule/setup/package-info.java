/** A molecule as a user set it up, and the faults that can be seen in it before any dynamics. */
@NullMarked
package isst.molecule.setup;

import org.jspecify.annotations.NullMarked;
