package isst.spark.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.diagnostics.Diagnostic;
import isst.diagnostics.Wording;
import isst.input.InputException;
import isst.model.Units;
import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Configurations as people type them. */
class TypingTest {
  private static final String START = "system.type = harmonic\ntempering.beta = [1, 3]\n";
  private static final String MOLECULE =
      """
      system { type = molecule, topology = "%1$s.top", coordinates = "%1$s.gro" }
      tempering.temperature = [300, 500]
      run.steps = 10
      """
          .formatted(Cli.ROOT.resolve("conf/molecules/dipeptide"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          dynamics.friction = 0,5                      | 3 | Write 0.5 with a point
          run.steps = 1,000,000                        | 3 | Write 1000000.
          run { steps = 1,000, seed = 1 }              | 3 | Write 1000, or 1.000
          run.steps = 1.000.000                        | 3 | Write 1000000.
          run.steps = 100 000                          | 3 | Write 100000.
          observe.beta = (1, 3)                        | 3 | Write a list as [1, 3]
          observe.formulas.a = “(energy^2 - 1)^2”      | 3 | plain double quotes
          observe.formulas.a = 'energy^2'              | 3 | plain double quotes
          tempering.method = “isst”                    | 3 | plain double quotes
          observe.formulas.a = energy^2                | 3 | needs double quotes
          observe.formulas.a = "energy                 | 3 | not closed
          system.x { prior = normal(0, 1) }            | 3 | needs double quotes
          run.steps = 10^6                             | 3 | 1e6
          run.seed = +1                                | 3 | no plus sign
          run.steps 1000                               | 3 | no = after run.steps
          run {~  steps = 1~observe {~  every = 1~}    | 3 | { on this line is never closed
          run {~  until {~    error = 1~  steps = 1~}  | 4 | { on this line is never closed
          observe { beta = [1, 3 }                     | 3 | [ on this line is never closed
          run.steps = 1~}                              | 4 | closes nothing
          """)
  void aSlipGetsAShortMessageOnItsLine(String typed, int line, String advice) {
    String more = typed.contains("steps") ? "\n\nrun.walkers = 2\n" : "\n\nrun.steps = 1\n";
    assertThatThrownBy(() -> Job.parse(START + typed.replace('~', '\n') + more))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("configuration:" + line + ":")
        .hasMessageContaining(advice)
        .satisfies(refusal -> assertThat(refusal.getMessage()).hasSizeLessThan(200));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run.steps = 100.000                                                | write 100000
          sweep.run.walkers = [1.000]                                        | write 1000
          observe.histograms.h = [{ of = energy, range = [0, 1], bins = 1.000 }] | write 1000
          observe.beta = [1,2, 2,3]                                          | write 1.2
          observe.beta = [1, 1,2]                                            | write 1.2
          observe.beta = [1,2,3]                                             |
          observe.beta = [1.5,2, 3]                                          |
          dynamics.friction = 1.000 # or [1,5, 2,5]                          |
          """)
  void aNumberThatMayBeMisreadDrawsAWarning(String typed, String advice) {
    List<Diagnostic> doubts = Job.parse(START + "run.steps = 1\n" + typed).doubts();
    assertThat(doubts).hasSize(advice == null ? 0 : 1);
    assertThat(doubts)
        .allSatisfy(doubt -> assertThat(Wording.of(doubt, Units.REDUCED)).contains(":4:", advice));
  }

  @Test
  void theWarningOutlivesAResume(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.conf"), START + "run.steps = 100.000");
    assertThat(Cli.succeed("check", file).err()).contains("is read as 100.");
    Cli.succeed("run", file, "--out", folder.resolve("run"));
    Cli.succeed("resume", folder.resolve("run"));
    assertThat(new Results(folder.resolve("run")).manifest().get("diagnostics").toString())
        .contains("doubtful-number");
  }

  @Test
  void aHugeListIsRefusedUnparsed() {
    String list = "system.stiffness = [" + "1.5,".repeat(Typos.MOST_VALUES) + "1]";
    assertThatThrownBy(() -> Job.parse(START + list)).hasMessageContainingAll(":3:", "system.data");
  }

  @Test
  void molecularKeysTakeUnits() {
    String withUnits =
        """
        system { cutoff = 12 Å, hydrogen-mass = 3 Da, solvent = obc2, salt = 150 mM }
        system.restraints.r { of = rg, range = [0 nm, 5 A], stiffness = 2 kcal/mol/A2 }
        tempering.temperature = [300 K, 500K]
        dynamics { time-step = 3 fs, friction = 0.5/ps }
        """;
    String plain =
        """
        system { cutoff = 1.2, hydrogen-mass = 3, solvent = obc2, salt = 0.15 }
        system.restraints.r { of = rg, range = [0, 0.5], stiffness = 836.8 }
        dynamics { time-step = 0.003, friction = 0.5 }
        """;
    assertThat(Job.parse(MOLECULE + withUnits).render())
        .isEqualTo(Job.parse(MOLECULE + plain).render());
    assertThatThrownBy(() -> Job.parse(MOLECULE + "dynamics.time-step = 2 K"))
        .hasMessageContainingAll(":4: dynamics.time-step", "Use fs, ps");
  }

  @Test
  void aStepMeantInFemtosecondsIsCaught() {
    assertThatThrownBy(() -> Job.parse(MOLECULE + "dynamics.time-step = 2"))
        .hasMessageContainingAll(":4: dynamics.time-step", "write 2 fs");
  }

  @Test
  void aRunThatDivergedAtOnceDoesNotBlockItsCorrection(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.conf"), START + "run.steps = 100");
    Path run = folder.resolve("run");
    assertThat(Cli.run("run", file, "--out", run, "--set=dynamics.time-step=50").status()).isOne();
    Cli.succeed("run", file, "--out", run);
    assertThat(Cli.run("run", file, "--out", run).err()).contains("is not empty");
  }
}
