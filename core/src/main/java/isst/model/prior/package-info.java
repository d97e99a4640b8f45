/** The named prior distributions in scalar arithmetic: their supports, tails and exact draws. */
@NullMarked
package isst.model.prior;

import org.jspecify.annotations.NullMarked;
