package isst.molecule.format;

import isst.input.Text;
import isst.molecule.format.NonbondedTypes.AtomType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line of [ atoms ], with the charge and mass of its type where it gives none.
 *
 * @param insertion the letter after the residue's number, as in 52A, or else empty
 */
record GromacsAtom(
    Line line,
    AtomType type,
    int residueNumber,
    String insertion,
    String residueName,
    String name,
    double charge,
    double mass) {
  private static final Pattern RESIDUE_NUMBER = Pattern.compile("(-?\\d{1,9})([A-Za-z]?)");

  static List<GromacsAtom> parse(List<Line> lines, NonbondedTypes types, ReaderWarnings warnings) {
    List<GromacsAtom> atoms = new ArrayList<>();
    for (Line line : lines) {
      List<String> words = line.words(5, "nr, type, resnr, residue and atom");
      int expected = atoms.size() + 1;
      line.require(line.integer(words.get(0)) == expected, "expected atom number " + expected);
      AtomType type = types.get(line, words.get(1));
      Matcher number = RESIDUE_NUMBER.matcher(words.get(2));
      line.require(number.matches(), Text.quote(words.get(2)) + " is not a residue number");
      List<String> own = words.stream().skip(6).limit(2).toList();
      double[] numbers = line.leadingReals(own, warnings);
      if (numbers.length < own.size()) {
        warnings.add(
            line,
            Text.quote(own.get(numbers.length)) + " is no number, so the type's value is used");
      }
      atoms.add(
          new GromacsAtom(
              line,
              type,
              line.integer(number.group(1)),
              number.group(2),
              words.get(3),
              words.get(4),
              numbers.length > 0 ? numbers[0] : type.charge(),
              numbers.length > 1 ? numbers[1] : type.mass()));
    }
    return atoms;
  }

  boolean sharesResidueWith(GromacsAtom other) {
    return residueNumber == other.residueNumber
        && insertion.equals(other.insertion)
        && residueName.equals(other.residueName);
  }
}
