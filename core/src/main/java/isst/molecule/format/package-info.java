/** Reads GROMACS, Amber and PDB files, and writes PDB and DCD. */
@NullMarked
package isst.molecule.format;

import org.jspecify.annotations.NullMarked;
