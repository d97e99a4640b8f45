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

  static List<GromacsAtom> parse(List<Line> lines, NonbondedTypes types) {
    List<GromacsAtom> atoms = new ArrayList<>();
    for (Line line : lines) {
      List<String> words = line.words(5, "nr, type, resnr, residue and atom");
      int expected = atoms.size() + 1;
      line.require(line.integer(words.get(0)) == expected, "expected atom number " + expected);
      AtomType type = types.get(line, words.get(1));
      Matcher number = RESIDUE_NUMBER.matcher(words.get(2));
      line.require(number.matches(), Text.quote(words.get(2)) + " is not a residue number");
      atoms.add(
          new GromacsAtom(
              line,
              type,
              line.integer(number.group(1)),
              number.group(2),
              words.get(3),
              words.get(4),
              words.size() > 6 ? line.real(words.get(6)) : type.charge(),
              words.size() > 7 ? line.real(words.get(7)) : type.mass()));
    }
    return atoms;
  }

  boolean sharesResidueWith(GromacsAtom other) {
    return residueNumber == other.residueNumber
        && insertion.equals(other.insertion)
        && residueName.equals(other.residueName);
  }
}
