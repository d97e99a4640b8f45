/** The named priors in plain numbers: their supports, tails and exact draws. */
@NullMarked
package isst.model.prior;

import org.jspecify.annotations.NullMarked;
