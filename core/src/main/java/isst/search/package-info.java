/**
 * The search for wells that walkers may miss. Its map is {@link isst.search.Quenching#map}, which
 * minimises from many starts, and its reduce is {@link isst.search.FoundWells#plus}.
 */
@NullMarked
package isst.search;

import org.jspecify.annotations.NullMarked;
