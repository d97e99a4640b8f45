package isst.molecule.format;

import isst.molecule.Topology;
import java.util.List;

/**
 * A topology as it was read.
 *
 * @param doubts the lines that may not mean what their author meant, each with its place and reason
 */
public record TopologyFile(Topology topology, List<String> doubts) {}
