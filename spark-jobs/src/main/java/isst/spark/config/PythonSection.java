package isst.spark.config;

import isst.external.PythonModel;
import isst.input.InputFiles;
import isst.model.BareDensity;
import isst.model.BareDensity.Tails;
import isst.model.Model;
import isst.model.expression.ExpressionModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a system of type python. */
final class PythonSection {
  /** A short text in quotes. */
  private static final Pattern LITERAL = Pattern.compile("(?<=[\"'])[^\"'\\n]{1,200}(?=[\"'])");

  /** An import, with the package after any "from", and the names that follow "import". */
  private static final Pattern IMPORT =
      Pattern.compile(
          "(?m)(?:^|[;:])[ \\t]*(?:from[ \\t]+([\\w.]+)[ \\t]+)?import[ \\t]*(\\([^)]*\\)|[\\w., \\t*]+)");

  private enum Returns {
    ENERGY,
    LOG_LIKELIHOOD,
    LOG_DENSITY
  }

  private PythonSection() {}

  static Model read(Section section, InputFiles files) {
    section.allow(
        "type",
        "file",
        "function",
        "returns",
        "tails",
        "files",
        "timeout",
        "coordinates",
        DeclaredOrder.KEY,
        "parameters",
        "data",
        "matrices",
        "definitions",
        "untempered",
        "observables");
    Path file = MoleculeSection.existing(section, "file", files);
    String name = String.valueOf(file.getFileName());
    String function = section.read("function", Value::text, "energy");
    if (!function.matches("[\\p{L}_][\\p{L}\\p{Nd}_]*")) {
      throw section.get("function").expected("the name of a function in " + name);
    }
    Returns returns = section.read("returns", value -> value.choice(Returns.class), Returns.ENERGY);
    boolean isDensity = returns == Returns.LOG_DENSITY;
    if (isDensity) {
      refusePriors(section);
    } else if (section.has("tails")) {
      throw section.error("tails", "this key needs returns = log-density.");
    }
    ExpressionModel formulas =
        FormulaSettings.complete(
            ExpressionModel.withoutEnergy(section.get("file").label(), returns != Returns.ENERGY),
            section,
            order(section),
            !isDensity,
            files);
    ClientSection client = new ClientSection(section, files);
    client.add(name, section.get("file"));
    addMentioned(file, file.resolveSibling(""), client, files);
    Model model = new PythonModel(formulas, name, function, isDensity, client.finish());
    if (!isDensity) {
      return model;
    }
    Tails tails = section.read("tails", value -> value.choice(Tails.class), Tails.HEAVY);
    return new BareDensity(model, formulas.logVolume(), formulas.started(), tails);
  }

  private static void refusePriors(Section section) {
    String reason =
        "a log-density is the whole density. Add this to the function, or use returns = log-likelihood.";
    if (section.has("untempered")) {
      throw section.error("untempered", reason);
    }
    Section coordinates = section.section("coordinates");
    for (String name : coordinates.keys()) {
      if (coordinates.get(name).isObject() && coordinates.section(name).has("prior")) {
        throw coordinates.section(name).error("prior", reason);
      }
    }
  }

  /** Returns the coordinates' names, in the order of the function's columns. */
  private static List<String> order(Section section) {
    List<String> names = section.section("coordinates").keys();
    if (names.size() < 2) {
      return names;
    }
    List<String> order =
        section.read(
            DeclaredOrder.KEY, list -> list.items().stream().map(Value::text).toList(), List.of());
    if (!order.stream().sorted().toList().equals(names)) {
      throw section.error(
          DeclaredOrder.KEY,
          "list %s here once each, in the order of the function's columns. That order shows only if one file declares them all."
              .formatted(String.join(", ", names)));
    }
    return order;
  }

  /** Adds the modules that a script imports from its folder, and the files there that it names. */
  private static void addMentioned(
      Path script, Path folder, ClientSection client, InputFiles files) {
    String text = files.text(script);
    Path own = folder.relativize(script).resolveSibling("");
    Stream<String> modules =
        IMPORT
            .matcher(text)
            .results()
            .flatMap(line -> modulesOf(line, own))
            .flatMap(PythonSection::filesOf);
    Stream.concat(modules, LITERAL.matcher(text).results().map(MatchResult::group))
        .flatMap(word -> client.addIfFound(word, folder).stream())
        .filter(file -> file.toString().endsWith(".py"))
        .toList()
        .forEach(module -> addMentioned(module, folder, client, files));
  }

  /** Returns the modules that an import may mean, as paths, given the folder of its script. */
  private static Stream<String> modulesOf(MatchResult line, Path own) {
    String from = Objects.toString(line.group(1), "");
    String named = from.replaceFirst("^\\.+", "");
    int dots = from.length() - named.length();
    Path start = dots == 0 ? Path.of("") : own.resolve("../".repeat(dots - 1)).normalize();
    return Stream.of(line.group(2).split("[^\\w.]+"))
        .map(
            name ->
                start.resolve(named.replace('.', '/')).resolve(name.replace('.', '/')).toString());
  }

  /** Returns the files that importing a module may read: its own, and those of its packages. */
  private static Stream<String> filesOf(String module) {
    List<String> names = List.of(module.split("/"));
    return IntStream.rangeClosed(1, names.size())
        .mapToObj(depth -> String.join("/", names.subList(0, depth)))
        .flatMap(path -> Stream.of(path + ".py", path + "/__init__.py"));
  }
}
