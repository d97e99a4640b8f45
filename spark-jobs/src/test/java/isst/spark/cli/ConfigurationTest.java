package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.Binary;
import isst.input.InputException;
import isst.settings.WeightLearning;
import isst.spark.config.Job;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Configurations as people write them, through {@code isst check}. */
class ConfigurationTest {
  private static final String VALID =
      """
      # Température
      system {
        type = curie-weiss
        spins = 10
      }
      tempering {
        beta = [1, 3]
        nodes = 3
      }
      run.steps = 1e3
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Job load(String text, String... settings) throws IOException {
    return Job.load(write("run.conf", text), List.of(settings));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          spins = 10      | spinz = 10        | run.conf:4: system.spinz: unknown key. Did you mean 'spins'?
          spins = 10      | spins = 2.5       | run.conf:4: system.spins: expected a whole number from 1 to 100000
          spins = 10      | spins = 1e999     | run.conf:4: system.spins: expected a whole number
          spins = 10      | field = 1         | run.conf:2: system.spins: this key is required
          curie-weiss     | curie_weiss       | run.conf:3: system.type: expected one of harmonic, curie-weiss
          type =          | typ =             | run.conf:3: system.typ: unknown key. Did you mean 'type'?
          [1, 3]          | [-1, 3]           | run.conf:7: tempering.beta: expected a number, zero or more
          [1, 3]          | [2, 2]            | run.conf:7: tempering.beta: expected a range of two different
          [1, 3]          | [1, 3             | run.conf:7: The [ on this line is never closed
          nodes = 3       | ladder = geometic | Did you mean 'geometric'?
          nodes = 3       | tau = 0.01        | run.conf:8: tempering.tau: expected infinity, or a number no less
          nodes = 3       | weights = [1, 2]  | run.conf:8: tempering.weights: expected one number for each of the 25
          nodes = 3       | weights = no.csv  | run.conf:8: tempering.weights: expected uniform
          nodes = 3       | method = none     | run.conf:7: tempering.beta: expected one value
          nodes = 3       | learning = nguyen | run.conf:8: tempering.learning: nguyen needs tempering.method = st
          run.steps = 1e3 | steps = 1e3       | run.conf:10: steps: unknown key. Did you mean 'run.steps'?
          run.steps = 1e3 | run.seed = 1      | run.steps: this key is required
          run.steps = 1e3 | run = 5           | run.conf:10: run: expected keys and values in braces
          1e3             | ${nowhere.at.all} | run.conf:10: Could not resolve
          1e3             | 1e3, observe.beta = [4] | run.conf:10: observe.beta: expected from 1 to 1000 values in the range [1, 3]
          1e3             | 1e3, observe.histograms.h = [{of = mm, range = [0, 1]}] | observe.histograms.h.of: expected one of energy, m, m_squared
          1e3             | 1e3, observe.histograms."../h" = [{of = m, range = [0, 1]}] | no slash
          1e3             | 1e3, observe.histograms.h = [{of = m, range = [0, 1], bins = 1e6}] | run.conf:10: observe: the histograms would have
          1e3             | 1e3, sweep.system.spin = [1, 2] | run.conf:10: system.spin: unknown key
          1e3             | 1e3, sweep.run.seed = 5 | run.conf:10: sweep.run.seed: expected a list
          1e3             | 1e3, convergence {reference = doubling, group-size = 5} | a multiple of 10
          1e3             | 1e3, include "absent.conf" | absent.conf does not exist
          1e3             | 1e3, include "run.conf" | nested more than 16 deep
          1e3             | 1e3, include url("file:///") | only files can be included
          """)
  void aFaultIsLocatedBeforeAnythingIsWritten(String from, String to, String message)
      throws IOException {
    Path out = folder.resolve("out");
    Cli result = Cli.run("run", write("run.conf", VALID.replace(from, to)), "--out", out);
    assertThat(result.err()).contains(message).doesNotContain("\tat ");
    assertThat(result.status()).isEqualTo(2);
    assertThat(out).doesNotExist();
  }

  @Test
  void aFaultOnTheCommandLineSaysSo() throws IOException {
    Path file = write("run.conf", VALID);
    assertThat(Cli.run("check", file, "--set", "run.stepz=1").err())
        .contains("--set: run.stepz: unknown key");
    assertThat(Cli.run("check", file, "--set", "run.steps").err()).contains("expected KEY=VALUE");
    assertThat(Cli.run("check", folder.resolve("absent.conf")).status()).isEqualTo(2);
    assertThat(Cli.run("check").status()).isEqualTo(2);
    assertThat(Cli.run().status()).isEqualTo(2);
    assertThat(Cli.succeed("--help").out()).contains("reweight");
    assertThat(Cli.succeed("--version").out()).matches("(?s)isst \\d+\\.\\d+\\.\\d+ .*");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "ISO-8859-1, false"
  })
  void encodingsLineEndsAndAReversedRangeChangeNothing(String encoding, boolean marked)
      throws IOException {
    String saved =
        (marked ? "\uFEFF" : "") + VALID.replace("[1, 3]", "[3, 1]").replace("\n", "\r\n");
    Path file = Files.write(folder.resolve("saved.conf"), saved.getBytes(encoding));
    assertThat(Cli.succeed("check", file).out())
        .isEqualTo(Cli.succeed("check", write("run.conf", VALID)).out());
  }

  static Stream<Path> examples() throws IOException {
    try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("conf"))) {
      return files.filter(file -> file.toString().endsWith(".conf")).sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExampleIsValidAndItsStoredFormResolvesToItself(Path example) {
    Job job = Job.load(example, List.of());
    Job stored = Job.read(ByteBuffer.wrap(Binary.bytesOf(job)), Binary.FORMAT);
    assertThat(stored.render()).isEqualTo(job.render());
    assertThat(stored.experiment(0).observation().betas())
        .isEqualTo(job.experiment(0).observation().betas());
  }

  @Test
  void whatCheckPrintsIsTheSameConfiguration() throws IOException {
    String printed = Cli.succeed("check", write("run.conf", VALID)).out();
    assertThat(printed).contains("walkers=32", "# Memory");
    assertThat(Cli.succeed("check", write("again.conf", printed)).out()).isEqualTo(printed);
  }

  @Test
  void weightsMayBeGivenInEveryForm() throws IOException {
    write(
        "weights.csv",
        "\uFEFFbeta;log_weight\r\n1;0\r\n\"2\";1,3862943611198906\r\n3;2,1972245773362196\r\n;\r\n");
    for (String form :
        List.of(
            "[1, 4, 9]",
            "{ power = 2 }",
            "weights.csv",
            "{ log = [0, 1.38629436112, 2.19722457734] }")) {
      WeightLearning learning =
          load(VALID + "tempering { ladder = linear, weights = " + form + " }")
              .experiment(0)
              .method()
              .learning();
      assertThat(learning).isInstanceOf(WeightLearning.Fixed.class);
      assertThat(learning.given().orElseThrow())
          .containsExactly(new double[] {0, Math.log(4), Math.log(9)}, within(1e-10));
    }
    assertThatThrownBy(() -> load(VALID + "tempering.weights = weights.csv"))
        .hasMessageContaining("weights.csv:2: beta = 1 ");
  }

  @Test
  void aSweepIsAGridThatSubstitutionsSeeAndTheCommandLineCanPin() throws IOException {
    String text =
        VALID
            + "run.walkers = ${system.spins}\nsweep { \"system.spins\" = [4, 6], run.seed { from = 1, to = 3 } }";
    Job job = load(text);
    assertThat(job.sweptKeys()).containsExactly("run.seed", "system.spins");
    assertThat(job.size()).isEqualTo(6);
    assertThat(job.labels(3)).containsExactly("2", "6");
    assertThat(job.experiment(3).walkers()).isEqualTo(6);
    assertThat(load(text, "run.seed=9").sweptKeys()).containsExactly("system.spins");
  }

  @Test
  void mangledConfigurationsGiveAJobOrALocatedError() throws IOException {
    String text =
        Files.readString(Cli.ROOT.resolve("conf/curie-weiss.conf"))
            + "sweep { run.seed = [1, 2] }\n";
    List<String> words = List.of(text.replaceAll("#.*", "").split("(?<=[ \n])"));
    List<String> odd =
        List.of(
            "null ", "[] ", "{} ", "-1 ", "0 ", "1e-320 ", "1e308 ", "\"\" ", "${run} ", "${?x} ",
            "NaN ", "[[1]] ");
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 1_500; trial++) {
      List<String> mangled = new ArrayList<>(words);
      List<String> source = random.nextBoolean() ? odd : words;
      mangled.set(random.nextInt(words.size()), source.get(random.nextInt(source.size())));
      try {
        load(String.join("", mangled));
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("run.conf");
        refused++;
      }
    }
    assertThat(refused).isBetween(300, 1_499);
  }
}
