/** Finds and decodes users' files, reports errors in them, and serialises stored values. */
@NullMarked
package isst.input;

import org.jspecify.annotations.NullMarked;
