package isst.molecule.format;

import isst.input.InputException;
import isst.molecule.Cell;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads the periodic cell of a .gro, inpcrd, rst7 or PDB file. */
final class CellReader {
  /**
   * For each of the nine numbers on a .gro box line, its index in the row-major matrix of cell
   * vectors.
   */
  private static final int[] GRO_INDICES = {0, 4, 8, 1, 2, 3, 5, 6, 7};

  private CellReader() {}

  /**
   * Returns the file's periodic cell, if it has one, given its lines and the atoms read from them.
   */
  static Optional<Cell> read(List<Line> lines, List<Site> sites) {
    Site last = sites.get(sites.size() - 1);
    if (CoordinateReader.isPdbAtom(last.line())) {
      return lines.stream()
          .filter(line -> line.text().startsWith("CRYST1"))
          .findFirst()
          .flatMap(CellReader::ofPdb);
    }
    List<Line> rest =
        lines.stream().skip(last.line().number()).filter(line -> !line.text().isBlank()).toList();
    if (!last.name().isEmpty()) {
      return rest.stream().findFirst().flatMap(CellReader::ofGro);
    }
    // An Amber restart may have velocities before the box, on as many lines as the positions.
    int velocities = (sites.size() + 1) / 2;
    boolean boxed = rest.size() == velocities + 1 || (rest.size() == 1 && velocities > 1);
    return boxed ? Optional.of(ofAmber(rest.get(rest.size() - 1))) : Optional.empty();
  }

  /** Reads a CRYST1 record. By convention, a 1 Å cube means that there is no cell. */
  private static Optional<Cell> ofPdb(Line line) {
    int[] edges = {6, 15, 24, 33, 40, 47, 54};
    double[] numbers = new double[6];
    Arrays.setAll(numbers, k -> line.real(line.columns(edges[k], edges[k + 1])));
    return numbers[0] <= 1 ? Optional.empty() : Optional.of(ofLengthsAndAngles(line, numbers));
  }

  private static Optional<Cell> ofGro(Line line) {
    List<String> words = line.words();
    line.require(words.size() == 3 || words.size() == 9, "expected the box, as 3 or 9 numbers");
    double[] components = new double[9];
    for (int k = 0; k < words.size(); k++) {
      components[GRO_INDICES[k]] = line.real(words.get(k));
    }
    return components[0] == 0
        ? Optional.empty()
        : Optional.of(at(line, components, true, true, true));
  }

  private static Cell ofAmber(Line line) {
    int width = CoordinateReader.AMBER_WIDTH;
    double[] numbers = new double[6];
    Arrays.setAll(
        numbers,
        k ->
            k >= 3 && line.text().stripTrailing().length() <= 3 * width
                ? 90
                : line.real(line.columns(k * width, (k + 1) * width)));
    return ofLengthsAndAngles(line, numbers);
  }

  /** Builds a cell from the lengths a, b and c in Å, and the angles α, β and γ in degrees. */
  private static Cell ofLengthsAndAngles(Line line, double[] numbers) {
    double a = numbers[0] / CoordinateReader.ANGSTROMS;
    double b = numbers[1] / CoordinateReader.ANGSTROMS;
    double c = numbers[2] / CoordinateReader.ANGSTROMS;
    double cosGamma = cosine(numbers[5]);
    double sinGamma = Math.sqrt(1 - cosGamma * cosGamma);
    double x = cosine(numbers[4]);
    double y = (cosine(numbers[3]) - x * cosGamma) / sinGamma;
    double z = Math.sqrt(1 - x * x - y * y);
    return at(
        line,
        new double[] {a, 0, 0, b * cosGamma, b * sinGamma, 0, c * x, c * y, c * z},
        true,
        true,
        true);
  }

  /** Computes the cosine as sin(90° − angle), which is exactly zero for a right angle. */
  private static double cosine(double degrees) {
    return StrictMath.sin(Math.toRadians(90 - degrees));
  }

  static Cell at(Line line, double[] components, boolean... periodic) {
    try {
      return new Cell(components, periodic);
    } catch (InputException e) {
      throw line.error(String.valueOf(e.getMessage()));
    }
  }
}
