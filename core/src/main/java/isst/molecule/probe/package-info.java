/** Molecular observables: the radius of gyration, RMSDs, distances, angles and dihedrals. */
@NullMarked
package isst.molecule.probe;

import org.jspecify.annotations.NullMarked;
