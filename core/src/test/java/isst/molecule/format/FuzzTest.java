package isst.molecule.format;

import static org.assertj.core.api.Assertions.assertThat;

import isst.input.InputException;
import isst.molecule.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files give finite numbers or an error that names the file, and nothing else. */
class FuzzTest {
  private static final int TRIES = 600;
  private static final Pattern WORD = Pattern.compile("\\S+");
  private static final List<String> ODD_WORDS =
      List.of(
          "",
          "0",
          "-1",
          "1",
          "3",
          "9",
          "99999999",
          "-2147483648",
          "1e19",
          "1e999",
          "NaN",
          ".",
          "X",
          "\\",
          "[",
          ";",
          "\0",
          "é",
          "\n#endif\n",
          "\n[ cmap ]\n",
          "\n[ cmaptypes ]\n",
          "\n%FLAG CMAP_COUNT\n");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "formats/features.top",
        "reference/dipeptide/dipeptide.top",
        "reference/ala12/ala12.prmtop"
      })
  void topologies(String name) {
    fuzz(
        Samples.text(name),
        text ->
            assertThat(Samples.topology(text).toString())
                .doesNotContainPattern("(?<!ame)=-?(NaN|Infinity)"));
  }

  @Test
  void coordinates() {
    Topology topology = Samples.topology(Samples.text("reference/ala12/ala12.top"));
    String gro = Samples.text("reference/ala12/ala12.gro");
    String pdb = Pdb.write(topology, Samples.coordinates(gro, topology));
    for (String clean : List.of(gro, pdb, Samples.text("reference/ala12/ala12.inpcrd"))) {
      fuzz(
          clean,
          text ->
              assertThat(
                      Arrays.stream(Samples.coordinates(text, topology))
                          .filter(Double::isFinite)
                          .count())
                  .isEqualTo(3 * 132));
    }
  }

  private static void fuzz(String clean, Consumer<String> reader) {
    Random random = new Random(1);
    int refused = 0;
    for (int n = 0; n < TRIES; n++) {
      String text = mutate(clean, random);
      try {
        reader.accept(random.nextBoolean() ? text : mutate(text, random));
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith("in:");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, TRIES - 1);
  }

  private static String mutate(String text, Random random) {
    // Squaring favours the start, where the counts and the types are.
    int at = (int) (text.length() * Math.pow(random.nextDouble(), 2));
    int end = Math.min(text.length(), at + random.nextInt(100));
    String odd = ODD_WORDS.get(random.nextInt(ODD_WORDS.size()));
    Matcher word = WORD.matcher(text);
    return switch (random.nextInt(6)) {
      case 0 -> text.substring(0, at);
      case 1 -> text.substring(0, at) + text.substring(end);
      case 2 -> text.substring(0, end) + text.substring(at);
      default -> {
        if (!word.find(at)) {
          yield text + odd;
        }
        // Right-aligned, so that fixed columns survive.
        int from = Math.max(0, Math.min(word.start(), word.end() - odd.length()));
        yield text.substring(0, from)
            + " ".repeat(Math.max(0, word.end() - from - odd.length()))
            + odd
            + text.substring(word.end());
      }
    };
  }
}
