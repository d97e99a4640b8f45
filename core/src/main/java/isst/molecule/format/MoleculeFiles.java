package isst.molecule.format;

import isst.input.InputException;
import isst.input.InputFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a molecule's files. Formats are detected from the content, never from the file's name. */
public final class MoleculeFiles {
  private static final List<String> USUAL_FOLDERS =
      List.of(
          "/usr/local/gromacs/share/gromacs/top",
          "/usr/local/share/gromacs/top",
          "/usr/share/gromacs/top",
          "/opt/homebrew/share/gromacs/top");

  private MoleculeFiles() {}

  /** Reads a GROMACS or Amber topology, using nothing but {@code files}. */
  public static TopologyFile read(Path file, ReadingOptions options, InputFiles files) {
    String text = files.text(file);
    if (PrmtopSections.recognises(text)) {
      if (!options.macros().isEmpty()) {
        throw new InputException(file + ": a prmtop has no macros, so 'define' would do nothing");
      }
      return new PrmtopReader(file.toString(), text, options.removeSolvent()).read();
    }
    GromacsReader reader = new GromacsReader(file.toString());
    new Preprocessor(options, files, reader::accept).read(file, text);
    return reader.finish(options.removeSolvent());
  }

  /** Whether a topology gives radii for implicit solvent, as only a prmtop can. */
  public static boolean hasBornRadii(Path file, InputFiles files) {
    String text = files.text(file);
    if (!PrmtopSections.recognises(text)) {
      return false;
    }
    PrmtopSections sections = new PrmtopSections(file.toString(), text);
    return sections.has("RADII")
        && DoubleStream.of(sections.reals("RADII", sections.fields("RADII").size()))
            .anyMatch(radius -> radius != 0);
  }

  /** Returns the folders of this machine that may hold GROMACS's force fields, best first. */
  public static List<Path> installedIncludeFolders() {
    return installedIncludeFolders(System.getenv());
  }

  static List<Path> installedIncludeFolders(Map<String, String> environment) {
    List<Path> folders = new ArrayList<>(paths(environment, "GMXLIB"));
    paths(environment, "GMXDATA").forEach(data -> folders.add(data.resolve("top")));
    for (Path bin : paths(environment, "PATH")) {
      for (String program : List.of("gmx", "gmx_d", "gmx_mpi", "gmx_mpi_d")) {
        dataBeside(bin.resolve(program)).ifPresent(folders::add);
      }
    }
    USUAL_FOLDERS.forEach(folder -> folders.add(Path.of(folder)));
    return folders.stream()
        .filter(Files::isDirectory)
        .map(Path::toAbsolutePath)
        .distinct()
        .toList();
  }

  private static Optional<Path> dataBeside(Path program) {
    try {
      return Optional.ofNullable(program.toRealPath().getParent())
          .map(bin -> bin.resolveSibling("share/gromacs/top"));
    } catch (IOException notThere) {
      return Optional.empty();
    }
  }

  private static List<Path> paths(Map<String, String> environment, String variable) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(environment.getOrDefault(variable, ""))
        .filter(name -> !name.isBlank())
        .flatMap(name -> Preprocessor.path(name).stream())
        .toList();
  }
}
