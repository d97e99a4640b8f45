package isst.spark.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import isst.input.InputException;
import isst.input.InputFiles;
import isst.input.Text;
import java.io.File;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Parses HOCON from users' files and from the command line, with errors that name the place. */
final class Hocon {
  private static final int DEEPEST_INCLUDE = 16;
  private static final String INCLUDE_AS_A_KEY =
      ". To name a topology's folders, put the key in quotes: \"include\" = [...].";

  private Hocon() {}

  /**
   * Parses text as if it were in a file. Substitutions are left for {@link #resolve}.
   *
   * @param doubts hears of what is valid, but may not be what was meant
   */
  static Config parse(String text, Path file, InputFiles files, Consumer<String> doubts) {
    InputFiles spread =
        path ->
            files
                .find(path)
                .map(
                    bytes ->
                        DeclaredOrder.spread(Text.decode(bytes)).getBytes(StandardCharsets.UTF_8));
    return DeclaredOrder.addTo(
        parse(text, file, files, 0, doubts),
        () -> parse(DeclaredOrder.spread(text), file, spread, 0, doubt -> {}));
  }

  /** Parses the settings of a stored job. */
  static Config parseStored(String json) {
    String name = "the stored settings";
    ConfigParseOptions options =
        ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON).setOriginDescription(name);
    return translating(name, () -> ConfigFactory.parseString(json, options));
  }

  private static Config parse(
      String text, Path file, InputFiles files, int depth, Consumer<String> doubts) {
    Typos typos = new Typos(file.toString(), text);
    typos.requireSmall();
    typos.doubtfulLists().forEach(doubts);
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(file.toString())
            .setIncluder(new Includer(file, files, depth, doubts));
    return translating(
        file.toString(),
        () -> {
          try {
            return ConfigFactory.parseString(text, options);
          } catch (ConfigException.Parse e) {
            throw typos.explain(e.origin().lineNumber()).orElseThrow(() -> e);
          }
        });
  }

  static Config resolve(Config config, boolean allowUnresolved) {
    ConfigResolveOptions options =
        ConfigResolveOptions.defaults().setAllowUnresolved(allowUnresolved);
    return translating(Value.place(config.origin()), () -> config.resolve(options));
  }

  /** Parses KEY=VALUE settings. Later ones win. */
  static Config overrides(List<String> settings) {
    Config merged = ConfigFactory.empty(Value.COMMAND_LINE);
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      if (equals < 1) {
        throw new InputException(
            "--set: expected KEY=VALUE, but found " + Text.quote(setting) + ".");
      }
      merged =
          at(setting.substring(0, equals), value(setting.substring(equals + 1)))
              .withFallback(merged);
    }
    return merged;
  }

  /** A value that is no HOCON, such as a formula or a URI, is taken as text. */
  static ConfigValue value(String text) {
    ConfigValue asText = ConfigValueFactory.fromAnyRef(text, Value.COMMAND_LINE);
    boolean structured = text.matches("(?s)\\s*[\\[{\"].*");
    if (!structured && !text.matches("[\\w .+-]+")) {
      return asText;
    }
    try {
      Path origin = Path.of(Value.COMMAND_LINE);
      Config parsed =
          resolve(parse("value = " + text, origin, file -> Optional.empty(), doubt -> {}), false);
      return parsed.root().size() == 1 ? parsed.root().getOrDefault("value", asText) : asText;
    } catch (InputException e) {
      if (structured) {
        throw e;
      }
      return asText;
    }
  }

  /** Returns a configuration that holds one value, all of it with that value's origin. */
  static Config at(String path, ConfigValue value) {
    List<String> keys;
    try {
      keys = ConfigUtil.splitPath(path);
    } catch (ConfigException e) {
      throw new InputException(
          Value.place(value.origin()) + ": " + Text.quote(path) + " is not a key.", e);
    }
    ConfigValue nested = value;
    for (int i = keys.size() - 1; i >= 0; i--) {
      nested = nested.atKey(keys.get(i)).root().withOrigin(value.origin());
    }
    return ((ConfigObject) nested).toConfig();
  }

  static <T> T translating(String source, Supplier<T> action) {
    try {
      return action.get();
    } catch (ConfigException e) {
      ConfigOrigin origin = e.origin();
      String reason = String.valueOf(e.getMessage());
      if (origin == null) {
        throw new InputException(source + ": " + reason, e);
      }
      String hint = reason.matches("(?s).*include keyword.*'='.*") ? INCLUDE_AS_A_KEY : "";
      // The library's long advice in brackets is about .properties files.
      reason = reason.replaceFirst("(?s) \\(if you intended.*", "");
      throw new InputException(
          Value.place(origin) + ": " + reason.replace(origin.description() + ": ", "") + hint, e);
    } catch (StackOverflowError e) {
      throw new InputException(source + ": the settings are nested too deeply.", e);
    }
  }

  /** Includes files beside the including one. The library's own would fetch URLs too. */
  private record Includer(Path file, InputFiles files, int depth, Consumer<String> doubts)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      if (depth >= DEEPEST_INCLUDE) {
        throw new InputException(
            file + ": includes are nested more than " + DEEPEST_INCLUDE + " deep.");
      }
      Path included = file.resolveSibling(name.replace('\0', '?'));
      byte[] bytes =
          files
              .find(included)
              .or(() -> files.find(Path.of(included + ".conf")))
              .orElseThrow(
                  () ->
                      new InputException(
                          file + ": the included file " + included + " does not exist."));
      return parse(Text.decode(bytes), included, files, depth + 1, doubts).root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File name) {
      return include(context, name.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw new InputException(file + ": only files can be included, not URLs.");
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String name) {
      throw new InputException(file + ": only files can be included, not class path resources.");
    }
  }
}
