/** The one builder, which checks a user's settings and completes them into an experiment. */
@NullMarked
package isst.builder;

import org.jspecify.annotations.NullMarked;
