package isst.molecule.format;

import isst.input.InputException;
import isst.input.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The %FLAG sections of an Amber topology, cut into their fixed-width fields. */
final class PrmtopSections {
  private static final Pattern FIRST_FLAG =
      Pattern.compile("^%(FLAG|VERSION)\\s", Pattern.MULTILINE);
  private static final Pattern FORMAT =
      Pattern.compile(
          "%FORMAT\\s*+\\(\\s*+\\d*+\\(?[aAiIeEfFgG]([1-9]\\d{0,2})(\\.\\d++)?\\)?\\s*+\\)\\s*+");

  private record Section(Line flag, List<Line> lines) {}

  private final String file;
  private final Map<String, Section> sections = new LinkedHashMap<>();

  PrmtopSections(String file, String text) {
    this.file = file;
    List<Line> current = new ArrayList<>();
    for (Line line : Line.split(file, text)) {
      if (line.text().startsWith("%FLAG")) {
        current = new ArrayList<>();
        String name = line.words(2, "a section's name").get(1);
        line.require(
            sections.put(name, new Section(line, current)) == null,
            "there is already a section " + Text.quote(name));
      } else if (!line.text().startsWith("%COMMENT")) {
        current.add(line);
      }
    }
  }

  static boolean recognises(String text) {
    return FIRST_FLAG.matcher(text).find();
  }

  Set<String> names() {
    return sections.keySet();
  }

  boolean has(String name) {
    return sections.containsKey(name);
  }

  /** Returns the line that opens a section. */
  Line flag(String name) {
    return section(name).flag();
  }

  private Section section(String name) {
    Section section = sections.get(name);
    if (section == null) {
      throw new InputException(file + ": %FLAG " + name + " is missing. Is the file cut short?");
    }
    return section;
  }

  /** Returns a section's fields without padding, each with the location of its line. */
  List<Line> fields(String name) {
    List<Line> lines = section(name).lines();
    Matcher format = FORMAT.matcher(lines.isEmpty() ? "" : lines.get(0).text());
    flag(name).require(format.matches(), "expected a line such as %FORMAT(10I8) after this one");
    int width = Integer.parseInt(format.group(1));
    List<Line> fields = new ArrayList<>();
    for (Line line : lines.subList(1, lines.size())) {
      int length = line.text().stripTrailing().length();
      for (int from = 0; from < length; from += width) {
        fields.add(line.withText(line.columns(from, from + width)));
      }
      line.require(fields.size() <= FileLimits.TERMS, "this section is too long");
    }
    return fields;
  }

  List<Line> fields(String name, long count) {
    List<Line> fields = count == 0 && !has(name) ? List.of() : fields(name);
    if (fields.size() != count) {
      throw flag(name)
          .error(name + " should hold " + count + " values, but holds " + fields.size());
    }
    return fields;
  }

  double[] reals(String name, long count) {
    return fields(name, count).stream().mapToDouble(field -> field.real(field.text())).toArray();
  }

  int[] integers(String name, long count) {
    return fields(name, count).stream().mapToInt(PrmtopSections::integer).toArray();
  }

  static int integer(Line field) {
    return field.integer(field.text());
  }

  /** Reads an index that counts from one, and returns it counted from zero. */
  static int index(Line field, int count) {
    int index = integer(field);
    if (index < 1 || index > count) {
      throw field.error("expected an index from 1 to " + count + ", but found " + index);
    }
    return index - 1;
  }
}
