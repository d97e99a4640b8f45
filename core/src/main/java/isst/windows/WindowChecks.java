package isst.windows;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.Visits;
import isst.experiment.Progress;
import isst.input.Text;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that walkers cover the windows along observables, and move freely among them. */
public record WindowChecks(Progress progress, Visits visits, Coverage coverage) {
  /**
   * The highest barrier, in kT, that may remain within the windows before it slows walkers badly.
   */
  private static final double MAX_BARRIER = 4;

  /**
   * The highest barrier allowed, in kT, if walkers jump over it. It then only undersamples some
   * bins.
   */
  private static final double MAX_JUMPED_BARRIER = 6;

  /** Returns what each check finds, which is nothing if there are no windows. */
  public static Stream<Optional<Diagnostic>> all(Progress progress) {
    return Visits.of(progress.estimates()).stream()
        .map(visits -> new WindowChecks(progress, visits, Coverage.of(visits, progress)))
        .flatMap(checks -> Stream.of(checks.unreached(), checks.tooFew().or(checks::uncrossed)));
  }

  private Optional<Diagnostic> unreached() {
    int reached = coverage.count(Coverage.State.REACHED);
    int windows = coverage.states().size();
    Diagnostic fault;
    if (reached == windows) {
      return Optional.empty();
    } else if (reached == 0) {
      fault = Diagnostic.of(Code.RANGE_UNREACHED, Cure.MOVE_RANGE).with("means", means());
    } else if (coverage.count(Coverage.State.MISSED) > coverage.count(Coverage.State.GIVEN_UP)) {
      fault =
          Diagnostic.of(Code.WINDOWS_UNREACHED, Cure.REACH_WINDOWS)
              .with("example", centreOfOne(Coverage.State.MISSED))
              .with("reached", reachedRanges());
    } else {
      fault =
          Diagnostic.of(Code.WINDOWS_GIVEN_UP, Cure.STAY_UNDER_CEILING)
              .with("example", centreOfOne(Coverage.State.GIVEN_UP))
              .with("reached", reachedRanges())
              .with("ceiling", progress.experiment().along().orElseThrow().ceiling());
    }
    return Optional.of(about(fault).with("unreached", windows - reached).with("windows", windows));
  }

  /**
   * Warns of a barrier that the windows have not flattened. It is harmless if walkers cross it,
   * unless they cross only by jumps.
   */
  private Optional<Diagnostic> tooFew() {
    Visits.Hole hole = visits.deepestHole();
    return Diagnostic.of(Code.FEW_WINDOWS, Cure.MORE_WINDOWS)
        .with("observable", name(hole.column()))
        .with("value", hole.value())
        .with("barrier", hole.depth())
        .when(
            progress.hasCrossedWindows()
                ? progress.jumps() && hole.depth() > MAX_JUMPED_BARRIER
                : hole.depth() > MAX_BARRIER);
  }

  private Optional<Diagnostic> uncrossed() {
    return about(Diagnostic.of(Code.WINDOWS_UNCROSSED, Cure.CROSS_WINDOWS))
        .with("r_hat", visits.rHat())
        .when(!progress.hasCrossedWindows());
  }

  private Diagnostic about(Diagnostic fault) {
    return fault.with("observable", describe(axis -> name(column(axis))));
  }

  private String means() {
    Estimates estimates = progress.estimates();
    return describe(
        axis -> Text.round(estimates.mean(estimates.index().coldest(), column(axis)).value(), 3));
  }

  private String centreOfOne(Coverage.State state) {
    double[] centre = visits.windows().centres(coverage.states().indexOf(state));
    return describe(axis -> Text.round(centre[axis], 4));
  }

  private String reachedRanges() {
    return describe(
        k -> {
          Histogram.Axis axis = visits.windows().axes().get(k);
          double half = (axis.high() - axis.low()) / axis.bins() / 2;
          DoubleSummaryStatistics centres =
              IntStream.range(0, coverage.states().size())
                  .filter(window -> coverage.states().get(window) == Coverage.State.REACHED)
                  .mapToDouble(window -> visits.windows().centres(window)[k])
                  .summaryStatistics();
          return "[%s, %s]"
              .formatted(
                  Text.round(centres.getMin() - half, 4), Text.round(centres.getMax() + half, 4));
        });
  }

  private String describe(IntFunction<String> ofAxis) {
    return IntStream.range(0, visits.windows().axes().size())
        .mapToObj(ofAxis)
        .collect(Collectors.joining(" and "));
  }

  private int column(int axis) {
    return visits.windows().axes().get(axis).column();
  }

  private String name(int column) {
    return progress.estimates().index().columns().get(column).name();
  }
}
