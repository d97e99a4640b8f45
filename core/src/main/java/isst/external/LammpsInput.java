package isst.external;

import isst.input.InputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds LAMMPS input scripts among a client's files, and checks for mistakes that LAMMPS's {@code
 * fix ipi} does not detect.
 */
final class LammpsInput {
  private static final Pattern FIX =
      Pattern.compile("(?m)^[ \\t]*fix[ \\t]+\\S+[ \\t]+\\S+[ \\t]+ipi[ \\t]");
  private static final Pattern UNITS =
      Pattern.compile("(?m)^[ \\t]*(units|include|read_restart)[ \\t]+(\\w*)");

  /** The pair styles whose energy is discontinuous at the cut-off unless it is shifted. */
  private static final Pattern TRUNCATED =
      Pattern.compile(
          "(?m)^[ \\t]*pair_style\\b[^#\\n]*?[ \\t]((lj/cut|lj/class2|lj/expand|lj96/cut|mie/cut|morse|buck|born|yukawa)(/\\S+)?)[ \\t]");

  private static final Pattern SHIFTED =
      Pattern.compile("(?m)^[ \\t]*pair_modify\\b[^#\\n]*\\bshift[ \\t]+(yes|on|true|1)");

  /**
   * Returns a LAMMPS command that quits if the atom count is wrong. LAMMPS would otherwise read and
   * write past the end of an array.
   */
  private static String countCheck(int atoms) {
    return String.format(
        Locale.ROOT,
        "if \"$(atoms) != %1$d\" then \"print 'ERROR: LAMMPS has $(atoms) atoms, but system.structure has %1$d'\" \"quit 1\"\n",
        atoms);
  }

  private final Map<String, byte[]> files;
  private final Map<String, String> texts = new TreeMap<>();

  /** Reads a client's files, by name. The client need not be LAMMPS. */
  LammpsInput(Map<String, byte[]> files) {
    this.files = files;
    // This encoding keeps every byte, whatever the file is.
    files.forEach((name, bytes) -> texts.put(name, new String(bytes, StandardCharsets.ISO_8859_1)));
  }

  /** Whether any file is a script with a {@code fix ipi}. */
  boolean hasScript() {
    return texts.values().stream().anyMatch(text -> FIX.matcher(text).find());
  }

  /** Describes each pair style that is truncated without a shift. */
  List<String> unshiftedStyles() {
    if (texts.values().stream().anyMatch(text -> SHIFTED.matcher(text).find())) {
      return List.of();
    }
    return texts.entrySet().stream()
        .flatMap(
            file ->
                TRUNCATED
                    .matcher(file.getValue())
                    .results()
                    .map(line -> line.group(1))
                    .filter(style -> !style.contains("smooth"))
                    .map(
                        style ->
                            file.getKey() + " has the pair style " + style + ", with no shift"))
        .toList();
  }

  /**
   * Returns the files, with a check of the atom count inserted before each script's first {@code
   * fix ipi}.
   *
   * @throws InputException if a script with a {@code fix ipi} is in reduced units
   */
  Map<String, byte[]> guarded(int atoms) {
    Map<String, byte[]> guarded = new TreeMap<>(files);
    texts.forEach(
        (name, text) -> {
          Matcher fix = FIX.matcher(text);
          if (fix.find() && !name.endsWith(".py")) {
            requirePhysicalUnits(name);
            guarded.put(
                name,
                new StringBuilder(text)
                    .insert(fix.start(), countCheck(atoms))
                    .toString()
                    .getBytes(StandardCharsets.ISO_8859_1));
          }
        });
    return guarded;
  }

  /** Rejects {@code units lj}, which is also LAMMPS's default when a script names no units. */
  private void requirePhysicalUnits(String name) {
    List<String> named =
        texts.values().stream()
            .flatMap(text -> UNITS.matcher(text).results())
            .map(line -> line.group(1) + " " + line.group(2))
            .toList();
    if (named.isEmpty() || named.contains("units lj")) {
      throw new InputException(
          name
              + " is in LAMMPS's units lj, which its i-PI client takes for angstroms and kelvin. Use units real or metal.");
    }
  }
}
