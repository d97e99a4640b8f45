package isst.spark.custom;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the examples out of a page of the manual. */
final class Manual {
  private Manual() {}

  static String page(String name) throws IOException {
    return Files.readString(Cli.ROOT.resolve("docs/" + name + ".md"));
  }

  /** Returns the page's fenced blocks in a language, in order. */
  static List<String> blocks(String name, String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(page(name))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
