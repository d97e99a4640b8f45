/** What a user may ask for: each setting and its allowed values, and the values made of them. */
@NullMarked
package isst.settings;

import org.jspecify.annotations.NullMarked;
