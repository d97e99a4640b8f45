package isst.molecule.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.input.InputException;
import isst.input.InputFiles;
import isst.molecule.Topology;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tests' files, and ways to read altered copies of them from memory. */
final class Samples {
  static final Path RESOURCES = Path.of("src/test/resources");

  private Samples() {}

  static String text(String name) {
    return InputFiles.onDisk().text(RESOURCES.resolve(name));
  }

  static InputFiles files(Map<String, String> texts) {
    return file ->
        Optional.ofNullable(texts.get(file.toString()))
            .map(t -> t.getBytes(StandardCharsets.UTF_8));
  }

  static Topology topology(String text) {
    return WholeSystems.readTopology(Path.of("in"), List.of(), files(Map.of("in", text)));
  }

  static TopologyFile file(String text) {
    return file(text, new ReadingOptions(List.of(), Map.of(), false));
  }

  static TopologyFile file(String text, ReadingOptions options) {
    return MoleculeFiles.read(Path.of("in"), options, files(Map.of("in", text)));
  }

  static List<String> doubts(String text) {
    return file(text).warnings();
  }

  static double[] coordinates(String text, Topology topology) {
    return WholeSystems.readCoordinates(Path.of("in"), topology, files(Map.of("in", text)));
  }

  /** Replaces the first match, which must exist. In the replacement, | starts a new line. */
  static String edit(String text, String regex, String replacement) {
    assertThat(text).containsPattern(regex);
    return text.replaceFirst(regex, replacement.replace('|', '\n'));
  }

  static void assertRefused(Runnable reading, String reason) {
    assertThatThrownBy(reading::run)
        .isInstanceOf(InputException.class)
        .hasMessageMatching("(?s)\\w+:\\d+: .*")
        .hasMessageContaining(reason);
  }
}
