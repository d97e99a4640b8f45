package isst.molecule.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * How to read a topology.
 *
 * @param includeFolders where to look, in order, for an included file that is not beside the file
 *     that includes it
 * @param macros the macros defined before the first line, with their values, which may be empty
 * @param removeSolvent whether to leave out water and free ions
 */
public record ReadingOptions(
    List<Path> includeFolders, Map<String, String> macros, boolean removeSolvent) {}
