/** External programs (clients). Each serves one thread at a time, through a private Unix socket. */
@NullMarked
package isst.client;

import org.jspecify.annotations.NullMarked;
