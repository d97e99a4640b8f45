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
public record WindowChecks(Progress progress, Visits visits, Reach reach) {
  /** A barrier that is left between the windows' knots, in kT, and slows walkers much. */
  private static final double DEEPEST_HOLE = 4;

  /** The same where walkers jump over it, so that it only starves the bins within. */
  private static final double DEEPEST_HOLE_JUMPED = 6;

  /** Returns what each check finds, which is nothing if there are no windows. */
  public static Stream<Optional<Diagnostic>> all(Progress progress) {
    return Visits.of(progress.estimates()).stream()
        .map(visits -> new WindowChecks(progress, visits, Reach.of(visits, progress)))
        .flatMap(checks -> Stream.of(checks.unreached(), checks.tooFew().or(checks::uncrossed)));
  }

  private Optional<Diagnostic> unreached() {
    int reached = reach.count(Reach.State.REACHED);
    int windows = reach.states().size();
    Diagnostic fault;
    if (reached == windows) {
      return Optional.empty();
    } else if (reached == 0) {
      fault = Diagnostic.of(Code.RANGE_UNREACHED, Cure.MOVE_RANGE).with("means", means());
    } else if (reach.count(Reach.State.MISSED) > reach.count(Reach.State.GIVEN_UP)) {
      fault =
          Diagnostic.of(Code.WINDOWS_UNREACHED, Cure.REACH_WINDOWS)
              .with("example", centreOfOne(Reach.State.MISSED))
              .with("reached", reachedRanges());
    } else {
      fault =
          Diagnostic.of(Code.WINDOWS_GIVEN_UP, Cure.STAY_UNDER_CEILING)
              .with("example", centreOfOne(Reach.State.GIVEN_UP))
              .with("reached", reachedRanges())
              .with("ceiling", progress.experiment().along().orElseThrow().ceiling());
    }
    return Optional.of(about(fault).with("unreached", windows - reached).with("windows", windows));
  }

  /** A hole does no harm if walkers cross it all the same, unless they only jump over it. */
  private Optional<Diagnostic> tooFew() {
    Visits.Hole hole = visits.deepestHole();
    return Diagnostic.of(Code.FEW_WINDOWS, Cure.MORE_WINDOWS)
        .with("observable", name(hole.column()))
        .with("value", hole.value())
        .with("barrier", hole.depth())
        .when(
            progress.hasCrossedWindows()
                ? progress.jumps() && hole.depth() > DEEPEST_HOLE_JUMPED
                : hole.depth() > DEEPEST_HOLE);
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

  private String centreOfOne(Reach.State state) {
    double[] centre = visits.windows().centres(reach.states().indexOf(state));
    return describe(axis -> Text.round(centre[axis], 4));
  }

  private String reachedRanges() {
    return describe(
        k -> {
          Histogram.Axis axis = visits.windows().axes().get(k);
          double half = (axis.high() - axis.low()) / axis.bins() / 2;
          DoubleSummaryStatistics centres =
              IntStream.range(0, reach.states().size())
                  .filter(window -> reach.states().get(window) == Reach.State.REACHED)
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
