package isst.spark.config;

import isst.input.InputException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the slips that people make in typing HOCON, which its parser explains badly or accepts. */
final class Typos {
  /** The parser takes about 200 bytes and 5 µs for each. */
  static final int MOST_VALUES = 1_000_000;

  private static final String PLAIN_QUOTES = "Use plain double quotes, \", in place of %s.";

  private static final Pattern TEXT_OR_COMMENT =
      Pattern.compile("\"\"\"(?s:.*?)\"\"\"+|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|(?:#|//).*");
  private static final Pattern LIST_OF_NUMBERS = Pattern.compile("\\[([-+.,eE\\d\\s]++)]");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("-?\\d++,\\d++([eE][-+]?\\d+)?");

  /** A slip, and what to say of the text that its first group matches. */
  private record Rule(Pattern pattern, UnaryOperator<String> advice) {
    Rule(String pattern, UnaryOperator<String> advice) {
      this(Pattern.compile(pattern), advice);
    }
  }

  private static final List<Rule> RULES =
      List.of(
          new Rule("([“”„«»‘’])", PLAIN_QUOTES::formatted),
          new Rule("[=:\\[,]\\h*(')", PLAIN_QUOTES::formatted),
          new Rule("(\")", quote -> "A quote is not closed on its line."),
          new Rule("[=:]\\h*(-?\\d+(?:,\\d+)+)\\h*(?:$|[,}])", Typos::withoutCommas),
          new Rule(
              "[=:]\\h*\\(([^()]*,[^()]*)\\)\\h*(?:$|[,}])", "Write a list as [%s]."::formatted),
          new Rule(
              "[=:]\\h*([^=:{\\[,]*\\w\\([^()]*,)",
              call -> "A prior or a formula needs double quotes around it."),
          new Rule(
              "[=:\\[,]\\h*10\\^(-?\\d+)\\h*(?:$|[,}\\]])",
              "Write that number as 1e%s."::formatted),
          new Rule("[=:\\[,]\\h*\\+([\\d.]+)", "Write %s with no plus sign."::formatted),
          new Rule(
              "[=:][^\\n]*?([\\^*?!@&\\\\]|\\+(?!=)(?<![\\d.][eE]\\+))",
              "A value with %s in it, such as a formula, needs double quotes around it."
                  ::formatted),
          new Rule("^\\h*([\\w.-]+)\\h+[\\w.-]+\\h*$", "There is no = after %s."::formatted));

  private final String file;

  /** The text with its comments blanked, and its quoted parts filled with x. */
  private final String bare;

  Typos(String file, String text) {
    this.file = file;
    bare =
        TEXT_OR_COMMENT
            .matcher(text)
            .replaceAll(
                found ->
                    found
                        .group()
                        .replaceAll("[^\\r\\n]", found.group().startsWith("\"") ? "x" : " "));
  }

  /** Returns advice on a value that has been refused, or nothing. */
  static String hintFor(String value) {
    if (value.matches("(?s)[“”„«»‘’'].*")) {
      return " " + PLAIN_QUOTES.formatted(value.charAt(0));
    } else if (value.matches("\\d{1,3}((\\.\\d{3}){2,}|([ '_\\u00a0\\u202f]\\d{3})+)")) {
      return " Write " + value.replaceAll("\\D", "") + ".";
    }
    if (value.matches("[\\d.e]+ *[fpnu]s")) {
      return " Only a molecule's time-step takes a unit of time. For a count of steps, divide by that.";
    }
    return value.matches("-?\\d+(,\\d+)+") ? " " + withoutCommas(value) : "";
  }

  private static String withoutCommas(String number) {
    String decimal = number.replace(',', '.') + " with a point";
    String whole = number.replace(",", "");
    if (!number.matches("-?[1-9]\\d{0,2}(,\\d{3})+")) {
      return "A comma separates values. Write " + decimal + ".";
    }
    return "A comma separates values. Write "
        + whole
        + (number.length() - whole.length() > 1 ? "." : ", or " + decimal + ".");
  }

  /** Refuses a text that the parser would take minutes and gigabytes over. */
  void requireSmall() {
    if (bare.chars().filter(c -> c == ',' || c == '\n').count() > MOST_VALUES) {
      int longest =
          LIST_OF_NUMBERS
              .matcher(bare)
              .results()
              .max(Comparator.comparingInt(list -> list.end() - list.start()))
              .map(MatchResult::start)
              .orElse(0);
      throw InputException.at(
          file,
          lineOf(longest),
          "a configuration may hold a million values at most. Put a list this long in a CSV file, and name it in system.data.");
    }
  }

  /** Says why a text could not be parsed, if a usual slip is at or before the parser's line. */
  Optional<InputException> explain(int parserLine) {
    List<String> lines = bare.lines().toList();
    for (int i = Math.max(0, parserLine - 1); i >= 0; i--) {
      String line = i < lines.size() ? lines.get(i) : "";
      for (Rule rule : RULES) {
        Matcher found = rule.pattern.matcher(line);
        if (found.find()) {
          return Optional.of(InputException.at(file, i + 1, rule.advice.apply(found.group(1))));
        }
      }
      // The parser may read past blank lines before it complains, but past no others.
      if (!line.isBlank() && i < parserLine - 1) {
        break;
      }
    }
    return unbalanced(lines);
  }

  private record Opening(char bracket, int line, int indent) {}

  private Optional<InputException> unbalanced(List<String> lines) {
    Deque<Opening> open = new ArrayDeque<>();
    Optional<Opening> outdented = Optional.empty();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).stripLeading();
      int indent = lines.get(i).length() - line.length();
      // A block is likely to have ended where the text is no longer indented under it.
      if (outdented.isEmpty() && !line.isEmpty()) {
        int least = indent + ("}]".indexOf(line.charAt(0)) < 0 ? 0 : 1);
        outdented = Optional.ofNullable(open.peek()).filter(block -> block.indent >= least);
      }
      for (int k = 0; k < line.length(); k++) {
        char c = line.charAt(k);
        if (c == '{' || c == '[') {
          open.push(new Opening(c, i + 1, indent));
        } else if (c == '}' || c == ']') {
          if (open.isEmpty()) {
            return Optional.of(InputException.at(file, i + 1, "This " + c + " closes nothing."));
          } else if (open.element().bracket != (c == '}' ? '{' : '[')) {
            return Optional.of(notClosed(open.element()));
          }
          open.pop();
        }
      }
    }
    return open.isEmpty()
        ? Optional.empty()
        : Optional.of(notClosed(outdented.orElse(open.element())));
  }

  private InputException notClosed(Opening opening) {
    return InputException.at(
        file, opening.line, "The " + opening.bracket + " on this line is never closed.");
  }

  /** Returns a sentence on each list that seems to be written with decimal commas. */
  List<String> doubtfulLists() {
    return LIST_OF_NUMBERS
        .matcher(bare)
        .results()
        .flatMap(
            list ->
                decimalCommaIn(list.group(1))
                    .map(
                        number ->
                            "%s: %s in a list is read as two numbers. If it is one, write %s"
                                .formatted(placeOf(list.start()), number, number.replace(',', '.')))
                    .stream())
        .toList();
  }

  /** Commas are doubtful if some have a space after them and others stand in pairs, or before 0. */
  private static Optional<String> decimalCommaIn(String list) {
    List<String> pieces = List.of(list.strip().split(",?\\s+"));
    boolean plausible =
        !list.contains(".")
            && pieces.stream().allMatch(piece -> piece.indexOf(',') == piece.lastIndexOf(','));
    return pieces.stream()
        .filter(DECIMAL_COMMA.asMatchPredicate())
        .filter(piece -> (plausible && pieces.size() > 1) || piece.matches(".*,0\\d.*"))
        .findFirst();
  }

  /** Returns a sentence on each count, such as 100.000, whose point may stand for thousands. */
  static Stream<String> doubtfulCounts(Value given, @Nullable Object read) {
    if (given.isObject() && read instanceof Map<?, ?> keys) {
      Section section = new Section(given);
      return section.keys().stream()
          .flatMap(key -> doubtfulCounts(section.get(key), keys.get(key)));
    } else if (given.isList()
        && read instanceof List<?> items
        && !items.isEmpty()
        && items.get(0) instanceof Map) {
      List<Value> values = given.items();
      return IntStream.range(0, Math.min(values.size(), items.size()))
          .boxed()
          .flatMap(i -> doubtfulCounts(values.get(i), items.get(i)));
    } else if ((read instanceof Long || read instanceof Integer)
        && given.asWritten().matches("[1-9]\\d{0,2}\\.000")) {
      return Stream.of(
          "%s = %s is read as %s. If the point marks thousands, write %s"
              .formatted(
                  given.label(), given.asWritten(), read, given.asWritten().replace(".", "")));
    }
    return Stream.empty();
  }

  private String placeOf(int offset) {
    return file.equals(Value.COMMAND_LINE) ? file : file + ":" + lineOf(offset);
  }

  private int lineOf(int offset) {
    return 1 + (int) bare.chars().limit(offset).filter(c -> c == '\n').count();
  }
}
