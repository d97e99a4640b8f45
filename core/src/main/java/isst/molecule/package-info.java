/** Molecules in vacuum or implicit solvent. Units are nm, ps, kJ/mol, amu, e and radians. */
@NullMarked
package isst.molecule;

import org.jspecify.annotations.NullMarked;
