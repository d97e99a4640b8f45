/** What is measured on a molecule: its size, its distance from structures, angles and lengths. */
@NullMarked
package isst.molecule.probe;

import org.jspecify.annotations.NullMarked;
