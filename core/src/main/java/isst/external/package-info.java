/** Models whose energy another program computes: an i-PI client, OpenMM, Python or Stan. */
@NullMarked
package isst.external;

import org.jspecify.annotations.NullMarked;
