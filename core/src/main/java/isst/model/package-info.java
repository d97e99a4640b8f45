/** What is sampled: the engine's view of a system, and the systems that need no input files. */
@NullMarked
package isst.model;

import org.jspecify.annotations.NullMarked;
