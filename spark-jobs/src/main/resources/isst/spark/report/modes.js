// The section on the modes that the search found, and their weights.

/** The columns of modes.csv before the energy. */
const MODE_COLUMNS = 5;
const MOST_MODE_OBSERVABLES = 24;

/** Lighter modes are left off the charts, whose scale they would stretch over hundreds of decades. */
const LIGHTEST_DRAWN = 1e-9;

/** An observable that is named like one of the first columns has this before its name. */
const minimumName = (column) => column.replace(/^observable\./, "");

/** Returns the columns of the values at the minimum. Other sweep points may have other observables. */
const minimumColumns = (frame) => frame.header.slice(MODE_COLUMNS).filter((column) => !frame.numbers(column).every(Number.isNaN));

/** Draws each mode's weight against a column, as a dot with its error bar. */
function weightsOption(size, frame, column, xAxis) {
  const [x, weights, errors] = [column, "weight", "error"].map((name) => frame.numbers(name));
  const drawn = [...weights.keys()].filter((row) => weights[row] >= LIGHTEST_DRAWN);
  const curve = (values) => drawn.map((row) => values[row]);
  const yAxis = spansDecades(curve(weights)) ? { name: "Weight", log: true } : { name: "Weight", from: 0 };
  return curvesOption(size, { log: spansDecades(curve(x)), ...xAxis }, yAxis, [{ x: curve(x), y: curve(weights), error: curve(errors), colour: PALETTE[0], scattered: true }]);
}

/** Returns the observable along which the six heaviest modes lie furthest apart, in its standard deviations. */
function mostTelling(frame, columns) {
  const summary = tables.get("summary.csv").find(({ point }) => point === frame.point);
  const separation = (column) => {
    const [low, high] = extent(frame.numbers(column).slice(0, 6));
    const ratio = (high - low) / summary?.where("observable", minimumName(column)).numbers("sd").at(-1);
    return column === "energy" ? -1 : Number.isFinite(ratio) ? ratio : 0;
  };
  const separations = columns.slice(0, MOST_COMPARED).map(separation);
  return separations.indexOf(Math.max(...separations));
}

function modeFigures(frame) {
  const weights = frame.numbers("weight");
  const count = weights.filter((weight) => weight >= LIGHTEST_DRAWN).length;
  if (count < 2) return null;
  const ranked = new Figure("Weights of the modes");
  ranked.show((size) => weightsOption(size, frame, "mode", { name: "Mode", whole: true, log: false }));
  if (count < weights.length) {
    ranked.footnote.append(`The charts leave out ${weights.length - count} with a weight under ${powerOfTen(Math.log10(LIGHTEST_DRAWN))}.`);
  }
  const columns = minimumColumns(frame).filter((column) => Number.isFinite(frame.numbers(column)[0]));
  const located = new Figure("Where they are");
  const choose = (i) => {
    const name = minimumName(columns[i]);
    located.show((size) => weightsOption(size, frame, columns[i], { name: observableLabel(name) }), name);
  };
  const first = mostTelling(frame, columns);
  choose(first);
  return [controls(menu("Observable", columns.map(minimumName), choose, first)), gallery([ranked.node, located.node], "large")];
}

function modeTable(frame) {
  const all = minimumColumns(frame);
  const columns = all.slice(0, 1 + MOST_MODE_OBSERVABLES);
  const rows = transpose([
    frame.text("mode"),
    estimateCells(frame, "weight", "error"),
    ...["found", "copies"].map((column) => frame.numbers(column).map(formatCount)),
    ...columns.map((column) => frame.numbers(column).map((value) => formatNumber(value, 6))),
  ]);
  const header = ["Mode", "Weight", "Found", "Copies", ...columns.map((column) => observableLabel(minimumName(column)))];
  return [
    textTable(header, rows.slice(0, MAX_LISTED_ROWS)),
    rows.length > MAX_LISTED_ROWS && quiet(`These are the heaviest ${MAX_LISTED_ROWS}. modes.csv has the rest.`),
    columns.length < all.length && quiet(`modes.csv has ${all.length - columns.length} more observables.`),
  ];
}

function modesSection(view) {
  const frames = framesOf("modes.csv", view);
  if (frames.length === 0) return null;
  const body = element("div");
  const choose = (i) => {
    const warned = isDoubtful("averages", frames[i].point) && element("p", {}, "These weights are averages, and so ", doubtMark(), ".");
    refill(body, warned, modeFigures(frames[i]), modeTable(frames[i]));
  };
  choose(0);
  return section(
    "Modes",
    "Each basin's probability at the coldest reported temperature, how often the search found it, and the values at its minimum. " +
      "Symmetric copies of a basin share its row, and divide its weight equally.",
    sweptKeys.length > 0 && controls(menu("Sweep point", frames.map((frame) => pointLabel(frame.point)), choose)),
    body,
  );
}
