package isst.spark.cli;

import isst.diagnostics.Answer;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Verdict;
import isst.results.Findings;
import isst.results.Findings.Warning;
import isst.spark.output.SweepResults;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The lines that open the summary of a run: its two verdicts, and the codes behind them. */
final class VerdictSummary {
  private VerdictSummary() {}

  static String of(SweepResults results) {
    String noted = codes(diagnostics(results, Findings::notes));
    return "Averages: %s\nlog Z:    %s\n%s"
        .formatted(
            verdict(results, Answer.AVERAGES),
            verdict(results, Answer.LOG_Z),
            noted.isEmpty() ? "" : "The report has notes that affect neither: " + noted + ".\n");
  }

  private static String verdict(SweepResults results, Answer answer) {
    Verdict worst = results.verdict(answer);
    if (worst != Verdict.DOUBTFUL) {
      return worst.id();
    }
    List<Verdict> all = results.verdicts(answer);
    String where =
        all.size() > 1
            ? " at " + Collections.frequency(all, worst) + " of " + all.size() + " points"
            : "";
    String causes =
        codes(
            diagnostics(results, Findings::warnings)
                .filter(each -> each.affects().contains(answer)));
    return worst.id() + where + " (" + causes + ")";
  }

  private static Stream<Diagnostic> diagnostics(
      SweepResults results, Function<Findings, List<Warning>> kind) {
    return results.findings().stream()
        .flatMap(Optional::stream)
        .map(kind)
        .flatMap(List::stream)
        .map(Warning::diagnostic);
  }

  private static String codes(Stream<Diagnostic> diagnostics) {
    return diagnostics.map(each -> each.code().id()).distinct().collect(Collectors.joining("; "));
  }
}
