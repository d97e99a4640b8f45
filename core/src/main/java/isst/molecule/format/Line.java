package isst.molecule.format;

import isst.input.InputException;
import isst.input.Text;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line or field of an input file, with its location for error messages. */
record Line(String file, int number, String text) {
  /**
   * The largest magnitude accepted: far above any real parameter, but with a finite twelfth power.
   */
  private static final double LARGEST = 1e20;

  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,9}");
  private static final Pattern REAL =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?\\d++)?");
  private static final Pattern ZERO_FRACTION = Pattern.compile("(?<=\\d)\\.0*+$");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  /** Splits a file into lines. */
  static List<Line> split(String file, String text) {
    List<Line> lines = new ArrayList<>();
    for (Iterator<String> rest = text.lines().iterator(); rest.hasNext(); ) {
      Line line = new Line(file, lines.size() + 1, rest.next());
      line.require(
          line.number <= FileLimits.LINES,
          "a file may have " + FileLimits.LINES + " lines at most");
      line.require(line.text.length() <= FileLimits.LINE_LENGTH, "this line is too long");
      lines.add(line);
    }
    return lines;
  }

  static boolean isInteger(String word) {
    return INTEGER.matcher(word).matches();
  }

  static boolean isReal(String word) {
    return REAL.matcher(word).matches();
  }

  InputException error(String reason) {
    return InputException.at(file, number, reason);
  }

  void require(boolean condition, String reason) {
    if (!condition) {
      throw error(reason);
    }
  }

  String place() {
    return file + ":" + number;
  }

  Line withText(String other) {
    return new Line(file, number, other);
  }

  List<String> words() {
    return text.isBlank() ? List.of() : List.of(SPACE.split(text.strip()));
  }

  /**
   * Returns the words, or throws an error that names the expected {@code columns} if there are too
   * few.
   */
  List<String> words(int least, String columns) {
    List<String> words = words();
    if (words.size() < least) {
      throw error("expected " + columns + ", but found " + Text.quote(text.strip()));
    }
    return words;
  }

  /** Returns what lies in these columns, counted from zero, without its padding. */
  String columns(int from, int to) {
    return text.substring(Math.min(from, text.length()), Math.min(to, text.length())).strip();
  }

  int integer(String word) {
    if (!isInteger(word)) {
      throw error("expected a whole number, but found " + Text.quote(word));
    }
    return Integer.parseInt(word);
  }

  /** Parses the integer code of a function type or rule, which scripts sometimes write as 1.0. */
  int choice(String word) {
    return integer(ZERO_FRACTION.matcher(word).replaceFirst(""));
  }

  /**
   * Parses the leading numbers of a list of words. As in grompp, parsing stops at the first
   * non-numeric text, even within a word.
   */
  double[] leadingReals(List<String> words, ReaderWarnings warnings) {
    List<String> numbers = new ArrayList<>(words.stream().takeWhile(Line::isReal).toList());
    String next = numbers.size() < words.size() ? words.get(numbers.size()) : "";
    Matcher start = REAL.matcher(next);
    if (start.lookingAt()) {
      numbers.add(start.group());
      warnings.add(this, Text.quote(next) + " is read as " + start.group());
    }
    return reals(numbers);
  }

  double real(String word) {
    if (!isReal(word)) {
      throw error("expected a finite number, but found " + Text.quote(word));
    }
    double value = Double.parseDouble(word.replace('d', 'e').replace('D', 'e'));
    if (Math.abs(value) > LARGEST) {
      throw error(Text.quote(word) + " is too large");
    }
    return value;
  }

  double[] reals(List<String> words) {
    return words.stream().mapToDouble(this::real).toArray();
  }
}
