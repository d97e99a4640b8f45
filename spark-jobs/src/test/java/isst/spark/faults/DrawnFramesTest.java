package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Frames at an interval of their own, and the frames of the draws. */
class DrawnFramesTest {
  private static final int ATOMS = 22;
  private static final int DRAWS = 30;

  /** By the DCD format: a header with one line of title, and three records in each frame. */
  private static final int HEADER_BYTES = 196;

  private static final int AXIS_BYTES = 4 * ATOMS + 8;

  @TempDir static Path scratch;
  private static Path configuration;
  private static Path direct;

  /** Observations fall every 3 steps and frames every 14, so draws come from every 42nd. */
  @BeforeAll
  static void run() throws IOException {
    configuration =
        Examples.molecule(
            scratch,
            "system.observables.ends.distance = [\"1:CH3\", \"3:N\"]",
            "samples.frames = 14",
            "observe.draws = " + DRAWS);
    direct = Examples.undisturbed(configuration);
  }

  /** Returns the distance from atom 1 to atom 17 in each frame, in nm. */
  private static double[] ends(Path file) throws IOException {
    ByteBuffer dcd = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(dcd.capacity()).isEqualTo(HEADER_BYTES + dcd.getInt(8) * 3 * AXIS_BYTES);
    return IntStream.range(0, dcd.getInt(8))
        .mapToDouble(
            frame ->
                IntStream.range(3 * frame, 3 * frame + 3)
                    .map(axis -> HEADER_BYTES + axis * AXIS_BYTES + 4)
                    .mapToDouble(at -> Math.pow(dcd.getFloat(at) - dcd.getFloat(at + 4 * 16), 2))
                    .sum())
        .map(square -> Math.sqrt(square) / 10)
        .toArray();
  }

  private static void assertFramesAreTheDraws(Path run) throws IOException {
    List<String> lines = Files.readAllLines(run.resolve("draws.csv"));
    int column = List.of(lines.get(0).split(",", -1)).indexOf("ends");
    double[] drawn =
        lines.stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
            .toArray();
    assertThat(ends(run.resolve("frames/draws.dcd")))
        .hasSize(DRAWS)
        .containsExactly(drawn, within(1e-6));
  }

  @Test
  void eachFrameOfTheDrawsIsItsRow() throws IOException {
    assertFramesAreTheDraws(direct);
  }

  @Test
  void framesAreThoseOfEverySecondSample() throws IOException {
    Path dense = Examples.undisturbed(configuration, "--set", "samples.frames=true");
    double[] all = ends(dense.resolve("frames/walker-0018.dcd"));
    assertThat(ends(direct.resolve("frames/walker-0018.dcd")))
        .hasSize(206 / 14)
        .containsExactly(IntStream.range(0, 206 / 14).mapToDouble(n -> all[2 * n + 1]).toArray());
  }

  /**
   * The run stops before its first frame, then between two, and then gains a sample but no frame.
   */
  @Test
  void extendingOnOtherWorkersGivesTheSameBytes() throws IOException {
    Path run = Examples.undisturbed(configuration, "--set", "run.steps=10");
    for (int steps : new int[] {99, 106, 206}) {
      Cli.succeed("resume", run, "--set", "run.steps=" + steps, "--master", "local[2]");
    }
    assertThat(Folders.contents(run))
        .containsKey("frames/draws.dcd")
        .isEqualTo(Folders.contents(direct));
  }

  @Test
  void reweightingDrawsFramesAtAnotherTemperature() throws IOException {
    Path hot = scratch.resolve("hot");
    Cli.succeed("reweight", direct, "--out", hot, "--set", "observe.temperature=[400]");
    assertFramesAreTheDraws(hot);
    assertThat(ends(hot.resolve("frames/draws.dcd")))
        .isNotEqualTo(ends(direct.resolve("frames/draws.dcd")));
  }

  @Test
  void theIntervalMustBeAMultipleOfTheSamples() {
    Cli result = Cli.run("check", configuration, "--set", "samples.frames=10");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("samples.frames", "multiple of samples.every (7)");
  }
}
