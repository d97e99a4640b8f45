package isst.molecule.setup;

import java.util.List;

/**
 * Findings in a molecule's input files that may make its results wrong.
 *
 * @param lines warnings about topology lines that may not be read as their author intended
 * @param obc2OnFileRadii whether the solvent is OBC2, with the radii that the topology was read
 *     with
 * @param jumps a description of each cut-off in a client's input that makes the energy
 *     discontinuous
 */
public record Caveats(List<String> lines, boolean obc2OnFileRadii, List<String> jumps) {
  public static Caveats ofTopology(List<String> lines, boolean obc2OnFileRadii) {
    return new Caveats(lines, obc2OnFileRadii, List.of());
  }

  public static Caveats ofClient(List<String> jumps) {
    return new Caveats(List.of(), false, jumps);
  }
}
