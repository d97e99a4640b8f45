/** Other programs, each started for one thread and spoken to through a private socket. */
@NullMarked
package isst.client;

import org.jspecify.annotations.NullMarked;
