package isst.spark.config;

import isst.external.StanModel;
import isst.external.StanProgram;
import isst.input.InputFiles;
import isst.input.Text;
import isst.model.BareDensity.Tails;
import isst.model.Model;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads a system of type stan. */
final class StanSection {
  private static final Pattern INCLUDE = Pattern.compile("#include\\s+[\"<]?([^\\s\">]+)");

  /** A call of one of Stan's solvers, whose time depends on the parameters without limit. */
  private static final Pattern SOLVER =
      Pattern.compile(
          "\\b(ode_(rk45|ckrk|adams|bdf|adjoint)|integrate_ode|dae|solve_(newton|powell)|algebra_solver)(_\\w+)?\\s*\\(");

  private StanSection() {}

  static Model read(Section section, InputFiles files) {
    section.allow("type", "file", "data", "tails", "files", "timeout");
    Path file = MoleculeSection.existing(section, "file", files);
    String name = String.valueOf(file.getFileName());
    ClientSection client = new ClientSection(section, files);
    client.add(name, section.get("file"));
    addIncluded(file, file.resolveSibling(""), client, files);
    String data =
        section.has("data") ? files.text(MoleculeSection.existing(section, "data", files)) : "{}";
    StanProgram program = new StanProgram(name, client.finish(), data);
    boolean solves =
        program.settings().files().values().stream()
            .map(Text::decode)
            .anyMatch(SOLVER.asPredicate());
    Tails tails =
        section.read(
            "tails", value -> value.choice(Tails.class), solves ? Tails.LIGHT : Tails.HEAVY);
    byte[] names = files.derived("stan-names-" + program.digest(), () -> names(program, section));
    return StanModel.of(program, Text.decode(names), tails);
  }

  private static byte[] names(StanProgram program, Section section) {
    section.blaming(
        "file",
        () ->
            program.executable(
                () ->
                    System.err.println(
                        "note: Compiling the Stan program, which takes about a minute the first time.")));
    return section
        .blaming("data", () -> StanModel.describe(program))
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Adds the files that a program includes. Stan looks for them all from the program's folder. */
  private static void addIncluded(Path file, Path folder, ClientSection client, InputFiles files) {
    INCLUDE
        .matcher(files.text(file))
        .results()
        .flatMap(line -> client.addIfFound(line.group(1), folder).stream())
        .toList()
        .forEach(included -> addIncluded(included, folder, client, files));
  }
}
