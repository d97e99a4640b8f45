package isst.benchmarks.verdicts;

import isst.estimate.Estimate;
import isst.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A configuration whose comments give known answers. benchmarks/verdicts/README.md has the format.
 *
 * @param shortSteps a {@code run.steps} that is too short
 * @param answers log Z and averages at the coldest reported β, by name
 */
record Problem(Path file, long shortSteps, Map<String, Estimate> answers) {
  static final String LOG_Z = "log_z";

  private static final String NUMBER = "(-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?)";
  private static final Pattern KNOWN =
      Pattern.compile("# known: (\\w+) = " + NUMBER + "(?: ± " + NUMBER + ")?");
  private static final Pattern TOO_SHORT = Pattern.compile("# too short: (\\d{1,12})");

  /** The relative error of an answer that states none, and so has nine digits or is exact. */
  private static final double ROUNDING = 1e-8;

  static Problem read(Path file) throws IOException {
    Map<String, Estimate> answers = new LinkedHashMap<>();
    long shortSteps = 0;
    for (String line : Files.readAllLines(file)) {
      Matcher known = KNOWN.matcher(line);
      Matcher tooShort = TOO_SHORT.matcher(line);
      if (known.matches()) {
        double value = Double.parseDouble(known.group(2));
        String stated = known.group(3);
        double error = stated == null ? ROUNDING * Math.abs(value) : Double.parseDouble(stated);
        answers.put(known.group(1), new Estimate(value, error));
      } else if (tooShort.matches()) {
        shortSteps = Long.parseLong(tooShort.group(1));
      } else if (line.startsWith("# known") || line.startsWith("# too short")) {
        throw new InputException(file + ": cannot read '" + line + "'.");
      }
    }
    if (answers.isEmpty() || shortSteps == 0) {
      throw new InputException(file + " needs a '# known:' line and a '# too short:' line.");
    }
    return new Problem(file, shortSteps, answers);
  }

  /** The file's name, without its extension. */
  String name() {
    return file.getFileName().toString().replaceFirst("\\.conf$", "");
  }

  /** The name of the file's folder: "tuning" or "held-out". */
  String set() {
    return file.getName(file.getNameCount() - 2).toString();
  }
}
