package isst.spark.report;

import isst.spark.report.Table.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The frames of a table that fit in the page, with a sentence on what is left out. But for draws
 * and modes, frames are kept whole, so no curve or surface loses detail.
 */
record Excerpt(List<Frame> frames, Optional<String> omission) {
  /** As many curves as have colours of their own. */
  private static final int FEW_POINTS = 8;

  /** Both ends of the range of temperatures, and its middle. */
  private static final int FEW_FRAMES = 3;

  /** For each point, and for all of them together: about 4 MB. */
  static final int MOST_DRAWS = 4_000;

  static final int MOST_DRAWN_VALUES = 200_000;

  /** A sweep point is shown with at least this many of its modes, or not at all. */
  private static final int FEW_MODES = 10;

  /** Keeps a few sweep points, and thins their draws evenly. */
  static Excerpt ofDraws(Table table, List<List<String>> points) {
    return ofRows(
        table, points, FEW_POINTS, (rows, room) -> spread(rows, Math.min(MOST_DRAWS, room)));
  }

  /** Keeps the heaviest modes, which are the first. */
  static Excerpt ofModes(Table table, List<List<String>> points) {
    int mostPoints =
        Math.max(1, MOST_DRAWN_VALUES / (FEW_MODES * Math.max(1, table.columnCount())));
    return ofRows(
        table, points, mostPoints, (rows, room) -> rows.subList(0, Math.min(rows.size(), room)));
  }

  /**
   * Fits a table that has a column for each observable.
   *
   * @param choice picks from a point's rows, given how many there is room for
   */
  private static Excerpt ofRows(
      Table table,
      List<List<String>> points,
      int mostPoints,
      BiFunction<List<Integer>, Integer, List<Integer>> choice) {
    List<Frame> shown =
        spread(points.stream().flatMap(point -> table.frames(point).stream()).toList(), mostPoints);
    int room = Math.max(1, MOST_DRAWN_VALUES / Math.max(1, table.columnCount() * shown.size()));
    List<Frame> kept =
        shown.stream()
            .map(frame -> new Frame(frame.point(), choice.apply(frame.rows(), room)))
            .toList();
    String sentence =
        "%s is drawn from %s of its %s rows%s."
            .formatted(
                table.name(),
                Table.rowCount(kept),
                table.rowCount(),
                kept.size() < table.points().size()
                    ? ", at %s of %s sweep points".formatted(kept.size(), table.points().size())
                    : "");
    return new Excerpt(
        kept, Table.rowCount(kept) < table.rowCount() ? Optional.of(sentence) : Optional.empty());
  }

  /** Drops sweep points and temperatures in turn, until at most {@code maxRows} rows remain. */
  static Excerpt of(Table table, List<List<String>> points, int maxRows) {
    List<List<Frame>> all =
        points.stream().map(table::frames).filter(frames -> !frames.isEmpty()).toList();
    int allFrames = all.stream().mapToInt(List::size).max().orElse(0);
    int pointCount = all.size();
    int frameCount = allFrames;
    List<Frame> kept = select(all, pointCount, frameCount);
    while (Table.rowCount(kept) > maxRows) {
      if (pointCount > FEW_POINTS || (pointCount > 1 && frameCount <= FEW_FRAMES)) {
        pointCount = fewer(pointCount);
      } else {
        frameCount = fewer(frameCount);
      }
      kept = select(all, pointCount, frameCount);
    }
    if (frameCount == 0 && allFrames > 0) {
      return new Excerpt(kept, Optional.of(table.name() + " is too large to draw here."));
    }
    List<String> shown = new ArrayList<>();
    if (pointCount < all.size()) {
      shown.add(pointCount + " of " + table.points().size() + " sweep points");
    }
    if (frameCount < allFrames) {
      shown.add(frameCount + " of " + allFrames + " temperatures");
    }
    String sentence = table.name() + " is drawn at " + String.join(" and ", shown) + ".";
    return new Excerpt(kept, shown.isEmpty() ? Optional.empty() : Optional.of(sentence));
  }

  private static int fewer(int count) {
    return count - Math.max(1, count / 16);
  }

  private static List<Frame> select(List<List<Frame>> all, int pointCount, int frameCount) {
    return spread(all, pointCount).stream()
        .flatMap(frames -> spread(frames, frameCount).stream())
        .toList();
  }

  /** Returns at most {@code count} evenly spaced items, from the first to the last. */
  static <T> List<T> spread(List<T> items, int count) {
    if (items.size() <= count) {
      return items;
    }
    double stride = (items.size() - 1.0) / Math.max(1, count - 1);
    return IntStream.range(0, count)
        .mapToObj(i -> items.get((int) Math.round(i * stride)))
        .toList();
  }
}
