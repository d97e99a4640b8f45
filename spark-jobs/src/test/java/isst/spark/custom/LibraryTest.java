package isst.spark.custom;

import static isst.spark.custom.Runs.assertAgrees;
import static isst.spark.custom.Runs.coldest;
import static isst.spark.custom.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;

import isst.Ensemble;
import isst.estimate.Estimate;
import isst.model.CurieWeissSolution;
import isst.model.custom.Potential;
import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.output.Versions;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles and runs the manual's examples, and holds the library to its list of public classes. */
class LibraryTest {
  @TempDir static Path folder;
  private static URLClassLoader examples;

  @BeforeAll
  static void compileTheExamples() throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
    for (String page : List.of("reference/library", "models/potentials")) {
      for (String source : Manual.blocks(page, "java")) {
        String name = source.replaceFirst("(?s).*?public class (\\w+).*", "$1");
        arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
      }
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    examples = new URLClassLoader(new URL[] {folder.toUri().toURL()});
  }

  @AfterAll
  static void close() throws IOException {
    examples.close();
  }

  private static Results runWithExamples(int block) throws IOException {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(examples);
    try {
      Results results = run(folder, Manual.blocks("models/potentials", "hocon").get(block));
      assertThat(Runs.warnings(results)).isEmpty();
      return results;
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Runs the example with core and Commons Math alone. */
  private static Cli populations(String option) throws Exception {
    List<String> path = new ArrayList<>(List.of(folder.toString()));
    for (Class<?> type : List.of(Ensemble.class, FastMath.class)) {
      path.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return Runs.program(
        folder, java, option, "-cp", String.join(File.pathSeparator, path), "Populations");
  }

  @Test
  void coreAloneGivesTheCommandLinesBits() throws Exception {
    Results.Row right = runWithExamples(2).average("right", "beta", 30);
    assertAgrees(right, "mean", 0.23286, 0.02);
    Cli program = populations("--add-modules=jdk.incubator.vector");
    assertThat(program.out().strip())
        .as(program.err())
        .isEqualTo(new Estimate(right.number("mean"), right.number("error")).toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void theDefaultsAreTheCommandLines(double hot) throws IOException {
    String configuration =
        "system { type = class, class = \"%s\" }, tempering.beta = [%s, 2], dynamics.time-step = 0.2, run.steps = 999";
    Results command = run(folder, configuration.formatted(Pendulum.class.getName(), hot));
    isst.Results library = Ensemble.of(Pendulum::new).beta(hot, 2).timeStep(0.2).steps(999).run();
    assertThat(Arrays.stream(library.betas()).mapToObj(library::logZ))
        .containsExactlyElementsOf(
            command.table("thermodynamics").stream()
                .map(row -> new Estimate(row.number("log_z"), row.number("log_z_error")))
                .toList());
    assertThat(library.warnings()).isEqualTo(Runs.warnings(command));
  }

  /** V = −cos θ. */
  public static final class Pendulum implements Potential {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      gradient[0] = StrictMath.sin(position[0]);
      return -StrictMath.cos(position[0]);
    }
  }

  @Test
  void aMissingVectorModuleIsNamed() throws Exception {
    assertThat(populations("-Xshare:auto").err())
        .contains("Start Java with --add-modules=jdk.incubator.vector");
  }

  @Test
  void theFormulaAndTheLanePotentialRun() throws IOException {
    assertAgrees(runWithExamples(0).average("right", "beta", 30), "mean", 0.23286, 0.02);
    assertAgrees(coldest(runWithExamples(3)), "log_z", -0.75 * Math.log(4), 0.02);
  }

  @Test
  void runsOnTheCallersContext() throws Exception {
    Properties before = (Properties) System.getProperties().clone();
    System.setProperty("spark.driver.host", "127.0.0.1");
    System.setProperty("spark.ui.enabled", "false");
    try {
      Object arguments = new String[] {folder.toString()};
      examples.loadClass("OnSpark").getMethod("main", String[].class).invoke(null, arguments);
    } finally {
      System.setProperties(before);
    }
    Results run = new Results(folder.resolve("run"));
    assertThat(run.table("diagnostics").get(0).number("steps")).isEqualTo(20_000);
    double exact = new CurieWeissSolution(10, 0).at(2).energy();
    assertAgrees(run.average("energy", "beta", 2), "mean", exact, 0.05);
    assertAgrees(
        new Results(folder.resolve("closer")).average("energy", "beta", 2), "mean", exact, 0.05);
  }

  @Test
  void thePublicClassesExposeNoOthers() throws Exception {
    String list = Manual.page("reference/library").split("## The public classes")[1];
    List<String> promised = namesIn(list).toList();
    assertThat(promised).hasSize(13);
    String pom = Files.readString(Cli.ROOT.resolve("pom.xml"));
    for (String name : promised) {
      assertThat(pom).as("the classes with Javadoc").contains(name.replace('.', '/') + ".java");
      assertThat(Cli.ROOT.resolve(".ci/api/pom.xml")).content().contains(">" + name + "<");
      assertThat(signatures(Class.forName(name)).flatMap(LibraryTest::namesIn))
          .as(name)
          .isSubsetOf(promised);
    }
  }

  @Test
  void everyPackageHasTheSameVersion() throws IOException {
    String version = Versions.isst();
    assertThat(Cli.ROOT.resolve("python/isst/__init__.py"))
        .content()
        .contains("__version__ = \"" + version + "\"");
    assertThat(Cli.ROOT.resolve("examples/rotors/pom.xml"))
        .content()
        .contains("<isst.version>" + version + "<");
    assertThat(Manual.page("reference/library")).contains("isst-core:" + version);
  }

  @Test
  void theBayesianExampleRuns() throws Exception {
    Object arguments = new String[0];
    examples.loadClass("Heights").getMethod("main", String[].class).invoke(null, arguments);
  }

  /** A nested class counts as its outer one. */
  private static Stream<String> namesIn(String text) {
    return Pattern.compile("isst(\\.[a-z]+)*\\.[A-Z]\\w*")
        .matcher(text)
        .results()
        .map(match -> match.group());
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.of(type.getGenericSuperclass()).map(String::valueOf),
            Stream.of(type.getGenericInterfaces()).map(String::valueOf),
            Stream.of(type.getConstructors()).map(Executable::toGenericString),
            Stream.of(type.getMethods()).map(Executable::toGenericString),
            Stream.of(type.getFields()).map(Field::toGenericString),
            Stream.of(type.getDeclaredClasses())
                .filter(nested -> Modifier.isPublic(nested.getModifiers()))
                .flatMap(LibraryTest::signatures))
        .flatMap(names -> names);
  }
}
