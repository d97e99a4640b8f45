/** Fixed distances between atoms: which they are, and how a batch is held on them. */
@NullMarked
package isst.molecule.constraint;

import org.jspecify.annotations.NullMarked;
