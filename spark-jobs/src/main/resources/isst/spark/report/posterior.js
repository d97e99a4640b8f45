// The sections on the evidence, and on the summary and the draws at the coldest reported β.

const MARGINALS_PER_PAGE = 12;
const MARGINAL_BINS = 40;
const SHOWN_PAIRS = 6;
const MOST_COMPARED = 40;

/** The share of the draws that a chart may leave off each end, so that one outlier cannot flatten it. */
const CROPPED = 0.005;

const isBayesian = manifest.likelihood === true;
const sortedFinite = (values) => Float64Array.from(values.filter(Number.isFinite)).sort();

/** The energy goes last: it is seldom what was asked for. */
const energyLast = (names) => (isBayesian ? [...names] : elementsLast(names)).sort((a, b) => (a === "energy") - (b === "energy"));

/** Returns the range to draw: all of it, unless the tails are longer than the bulk. */
function bulkOf(sorted) {
  const cut = Math.floor(CROPPED * sorted.length);
  const [low, high] = [sorted[cut], sorted.at(-1 - cut)];
  const reach = high > low ? (high - low) / 2 : Infinity;
  return [low - sorted[0] > reach ? low : sorted[0], sorted.at(-1) - high > reach ? high : sorted.at(-1)];
}

/** Returns the outline of a histogram, as a density over all the draws. */
function outlineOf(values, [low, high]) {
  const width = (high - low) / MARGINAL_BINS;
  const heights = Array(MARGINAL_BINS).fill(0);
  for (const value of values.filter((each) => each >= low && each <= high)) {
    heights[Math.min(MARGINAL_BINS - 1, Math.floor((value - low) / width))] += 1 / (values.length * width);
  }
  return {
    x: [low, ...heights.flatMap((_, i) => [low + i * width, low + (i + 1) * width]), high],
    y: [0, ...heights.flatMap((height) => [height, height]), 0],
  };
}

/** Returns a stem at each value, as high as its probability. */
function stemsOf(values) {
  const levels = distinct(values.filter(Number.isFinite));
  const share = (level) => values.filter((value) => value === level).length / values.length;
  return { x: levels.flatMap((level) => [level, level, level]), y: levels.flatMap((level) => [0, share(level), NaN]) };
}

function marginalFigure(name, frames, view) {
  const pooled = sortedFinite(frames.flatMap((frame) => frame.numbers(name)));
  const range = bulkOf(pooled);
  const discrete = distinct(pooled).length <= MARGINAL_BINS;
  const curves = frames.map((frame) => ({
    ...view.get(frame.point),
    ...(discrete ? stemsOf(frame.numbers(name)) : outlineOf(frame.numbers(name), range)),
    unmarked: true,
    filled: !discrete,
  }));
  const labels = distinct(framesOf("summary.csv", view).flatMap((frame) => frame.where("observable", name).text("label")));
  return curvesFigure(withLabel(name, labels.length === 1 && labels[0]), { name: observableLabel(name) }, { name: discrete ? "Probability" : "Density", from: 0 }, curves);
}

function marginals(names, frames, view) {
  const pages = Array.from({ length: Math.ceil(names.length / MARGINALS_PER_PAGE) }, (_, page) =>
    names.slice(page * MARGINALS_PER_PAGE, (page + 1) * MARGINALS_PER_PAGE),
  );
  const body = element("div");
  const choose = (i) => refill(body, gallery(pages[i].map((name) => marginalFigure(name, frames, view)), "small"));
  choose(0);
  const labels = pages.map((page) => distinct([page[0], page.at(-1)]).join(" to "));
  return [element("h3", {}, "Marginals"), pages.length > 1 && controls(menu("Observables", labels, choose)), body];
}

/** Returns each value's rank, with a mean of zero and a sum of squares of one. Ties share a rank. */
function standardRanks(values) {
  const rankOf = new Map(Array.from(Float64Array.from(values).sort(), (value, rank) => [value, rank]));
  const ranks = values.map((value) => rankOf.get(value));
  const mean = ranks.reduce((a, b) => a + b, 0) / ranks.length;
  const norm = Math.sqrt(ranks.reduce((sum, rank) => sum + (rank - mean) ** 2, 0));
  return ranks.map((rank) => (norm > 0 ? (rank - mean) / norm : 0));
}

/** Returns the pairs with the strongest rank correlation, which are all of them up to four names. */
function strongestPairs(names, frame) {
  const ranks = names.map((name) => standardRanks(frame.numbers(name)));
  const strength = (i, j) => Math.abs(ranks[i].reduce((sum, rank, row) => sum + rank * ranks[j][row], 0));
  const pairs = names.flatMap((_, j) => names.slice(0, j).map((_, i) => ({ x: i, y: j, strength: strength(i, j) })));
  return pairs.sort((a, b) => b.strength - a.strength).slice(0, SHOWN_PAIRS);
}

function scatterOption(size, xName, yName, frames, view) {
  const ranges = [xName, yName].map((name) => bulkOf(sortedFinite(frames.flatMap((frame) => frame.numbers(name)))));
  const styles = frames.map((frame) => view.get(frame.point));
  const legends = distinct(styles.map((style) => style.legend).filter(Boolean));
  const legend = legendOf(styles, legends, size.width);
  const option = plane(size, legend.height, { name: observableLabel(xName) }, ranges[0], { name: observableLabel(yName) }, ranges[1]);
  const inside = (point) => point.every((value, k) => value >= ranges[k][0] && value <= ranges[k][1]);
  option.series = frames.map((frame, i) => {
    const y = frame.numbers(yName);
    return {
      type: "scatter",
      name: String(legends.indexOf(styles[i].legend)),
      data: frame.numbers(xName).map((x, row) => [x, y[row]]).filter(inside),
      large: true,
      largeThreshold: 1,
      progressive: 0,
      silent: true,
      symbolSize: y.length > 500 ? 2 : 3.5,
      itemStyle: { color: styles[i].colour, opacity: 0.35 },
    };
  });
  const data = legend.option.data.map(({ name }) => ({ name, itemStyle: { opacity: 1 } }));
  return { ...option, legend: { ...legend.option, data } };
}

function pairFigure(names, chosen, frames, view) {
  const figure = new Figure("Draws", 0.75);
  const choose = (change) => {
    const { x, y } = Object.assign(chosen, change);
    figure.show((size) => scatterOption(size, names[x], names[y], frames, view), `${names[y]} against ${names[x]}`);
  };
  figure.controls.append(...["x", "y"].map((axis) => menu(axis, names, (i) => choose({ [axis]: i }), chosen[axis])));
  choose({});
  return figure.node;
}

function pairs(names, frames, view) {
  if (names.length < 2) return [];
  // A generated quantity is a function of the coordinates, so its correlations would crowd out theirs.
  const sampled = names.filter((name) => !isGenerated(name));
  const compared = sampled.length > 2 ? sampled.filter((name) => name !== "energy") : sampled;
  const shown = strongestPairs(compared.slice(0, MOST_COMPARED), frames[0]);
  return [
    element("h3", {}, "Pairs"),
    shown.length > 1 && quiet("The most strongly correlated come first. The menus show any other."),
    gallery(shown.map((pair) => pairFigure(names, { x: names.indexOf(compared[pair.x]), y: names.indexOf(compared[pair.y]) }, frames, view)), "fixed"),
  ];
}

function summaryTable(frames) {
  const rows = frames.flatMap((all) => {
    const beta = all.text("beta").at(-1);
    const frame = all.where("beta", beta);
    const averages = tables.get("averages.csv").find(({ point }) => point === frame.point);
    const doubted = new Set(averages?.where("beta", beta).where("sound", "false").text("observable"));
    const [names, means] = [frame.text("observable"), estimateCells(frame, "mean", "error")];
    const [sd, ...quantiles] = ["sd", "q05", "q50", "q95"].map((column) => frame.numbers(column));
    return energyLast(names).map((name) => {
      const i = names.indexOf(name);
      const interval = quantiles[2][i] - quantiles[0][i];
      const cells = [means[i], formatNumber(sd[i], 3), ...quantiles.map((column) => formatWithin(column[i], interval))];
      return { cells: [...embedded.points[frame.point].map(sweptValueText), withLabel(observableLabel(name), frame.text("label")[i]), ...cells], doubtful: doubted.has(name) };
    });
  });
  return [
    judgedTable([...sweptKeys, "Observable", "Mean ± error", "SD", "5%", "50%", "95%"], rows.slice(0, MAX_LISTED_ROWS)),
    rows.length > MAX_LISTED_ROWS && quiet(`These are the first ${MAX_LISTED_ROWS} of ${rows.length} rows.`),
  ];
}

function posteriorSection(view) {
  const summaries = framesOf("summary.csv", view);
  const draws = framesOf("draws.csv", view);
  if (summaries.length + draws.length === 0) return null;
  const coldest = distinct(summaries.map((frame) => frame.numbers("beta").at(-1)));
  const where = coldest.length === 1 ? thermalLabel(thermal.of(coldest[0])) : "the coldest reported temperature";
  const drawable = (name) => draws.some((frame) => frame.numbers(name).some(Number.isFinite));
  const names = energyLast(draws[0]?.header.slice(1).filter(drawable) ?? []);
  return section(
    isBayesian && coldest.every((beta) => beta === 1) ? "Posterior" : "Distributions",
    `At ${where}. The error is the standard error of the mean.` +
      (isBayesian ? " The energy is minus the log-likelihood." : "") +
      (names.length > 0 ? " The charts show draws of equal weight, and leave off up to 0.5% of them in a long tail." : ""),
    summaries.length > 0 && summaryTable(summaries),
    names.length > 0 && [...marginals(names, draws, view), ...pairs(names, draws, view)],
  );
}

/** Only a likelihood tempered from β = 0 has an evidence. Any other log Z is under Thermodynamics. */
function evidenceSection(view) {
  const frames = framesOf("thermodynamics.csv", view);
  if (!manifest.evidence || frames.length === 0) return null;
  const atOne = frames.map((frame) => frame.where("beta", 1)).filter((frame) => frame.text("beta").length > 0);
  const rows = atOne.map((frame) => ({
    cells: [...embedded.points[frame.point].map(sweptValueText), ...estimateCells(frame, "log_z", "log_z_error")],
    doubtful: isDoubtful("log_z", frame.point),
  }));
  const headline =
    sweptKeys.length > 0
      ? judgedTable([...sweptKeys, "Log evidence"], rows)
      : rows.map(({ cells, doubtful }) =>
          element("p", { className: "answer" }, "Log evidence: ", element("strong", {}, cells), " ", doubtful && doubtMark()),
        );
  if (rows.length === 0) return null;
  return section("Evidence", "The natural logarithm, with one standard error. The difference between two models is their log Bayes factor.", headline);
}

function temperedEvidenceSection(view) {
  const frames = framesOf("thermodynamics.csv", view);
  if (!manifest.evidence || !frames.some((frame) => frame.text("beta").length > 1)) return null;
  const curves = (column, errorColumn) => curvesOf(frames, view, thermalValues, column, errorColumn);
  const figures = [
    curvesFigure("Evidence of the tempered likelihood", thermalAxis(frames), { name: "log Z" }, curves("log_z", "log_z_error")),
    curvesFigure("Its standard error", thermalAxis(frames), { name: "Error of log Z", from: 0 }, curves("log_z_error")),
  ];
  return section(
    "From the prior to the posterior",
    "Z is the prior's mean of the likelihood to the power β. log Z is 0 at β = 0, and the log evidence at β = 1.",
    gallery(figures, "large"),
  );
}
