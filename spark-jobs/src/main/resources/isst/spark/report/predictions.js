// The section that draws the data against their predictions.

const INTERVAL_COLOUR = "#b9d6ee";

/** Takes the counts over all the rows, of which the charts may show only some. */
function coverageSentence(name, { rows, missing, undefined: unpredicted, within }, discrete) {
  const judged = rows - missing - unpredicted;
  const share = `${formatNumber((100 * within) / judged, 3)}%`;
  return [
    judged > 0 && `${formatCount(within)} of the ${formatCount(judged)} observations of ${name} (${share}) lie within their 90% intervals.`,
    judged > 0 && discrete && "An interval of whole numbers includes both its ends, so it holds 90% or more.",
    missing > 0 && `Rows with no observation: ${formatCount(missing)}.`,
    unpredicted > 0 && `Observations whose prediction is not a number: ${formatCount(unpredicted)}.`,
  ].filter(Boolean).join(" ");
}

function predictionCharts(frame, coverage) {
  const [name] = frame.text("data");
  const [rows, observed, means, low, medians, high] = ["row", "observed", "mean", "q05", "q50", "q95"].map((column) => frame.numbers(column));
  const discrete = [...low, ...medians, ...high].filter(Number.isFinite).every(Number.isInteger);
  // The median of a count moves in steps, and the mean of a heavy tail is noise.
  const [centres, centreName] = discrete ? [means, "mean"] : [medians, "median"];
  const outside = (i) => observed[i] < low[i] || observed[i] > high[i];
  const size = rows.length > 150 ? 3 : rows.length > 40 ? 4.5 : 7;
  const figure = (title, xName, order, x) => {
    const dots = (legend, colour, values, chosen, more) =>
      ({ x, y: order.map((i) => (chosen(i) ? values[i] : NaN)), legend, label: legend, colour, scattered: true, size, ...more });
    const intervals = { x: x.flatMap((at) => [at, at, at]), y: order.flatMap((i) => [low[i], high[i], NaN]) };
    return curvesFigure(title, { name: xName, whole: true }, { name, whole: discrete }, [
      { ...intervals, legend: "5% to 95%", label: "5% to 95%", colour: INTERVAL_COLOUR, unmarked: true, width: size / 1.5 },
      dots(`predicted ${centreName}`, PALETTE[0], centres, () => true, { symbol: "rect" }),
      dots("observed", INK, observed, (i) => !outside(i)),
      dots("observed, outside", PALETTE[1], observed, outside, { symbol: "triangle", size: size + 3 }),
    ]);
  };
  const ranked = [...rows.keys()].filter((i) => Number.isFinite(centres[i])).sort((a, b) => centres[a] - centres[b]);
  const stride = (coverage.rows - 1) / Math.max(1, rows.length - 1);
  return [
    element("p", { className: "coverage" }, coverageSentence(name, coverage, discrete)),
    gallery(
      [
        figure(`${name}, by row`, "Row", [...rows.keys()], rows),
        figure(`${name}, by its prediction`, `Rank of the predicted ${centreName}`, ranked, ranked.map((_, rank) => Math.round(rank * stride))),
      ],
      "large",
    ),
    rows.length < coverage.rows && quiet(`The charts show ${rows.length} evenly spaced rows of the ${formatCount(coverage.rows)}. predictions.csv has all.`),
  ];
}

function predictionsSection(view) {
  const frames = framesOf("predictions.csv", view);
  if (frames.length === 0) return null;
  const body = element("div");
  const choose = (i) => refill(body, predictionCharts(frames[i], embedded.coverage[tables.get("predictions.csv").indexOf(frames[i])]));
  choose(0);
  const labels = frames.map((frame) => [frame.text("data")[0], pointLabel(frame.point)].filter(Boolean).join(", "));
  return section(
    "Predictions",
    "The data against what the model predicts for them. The model was fitted to these same data, so it may predict new ones less well.",
    frames.length > 1 && controls(menu("Data", labels, choose)),
    body,
  );
}
