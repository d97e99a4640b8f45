/**
 * What every reader of users' files shares: finding them, decoding them, and saying what is wrong.
 */
@NullMarked
package isst.input;

import org.jspecify.annotations.NullMarked;
