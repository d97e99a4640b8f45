/** Models whose energy another program computes: an i-PI client, OpenMM, or Python. */
@NullMarked
package isst.external;

import org.jspecify.annotations.NullMarked;
