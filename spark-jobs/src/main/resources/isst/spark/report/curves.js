// Line charts. A curve is {x, y, error, label, legend, colour, dash, opacity, crowded, unmarked, filled, scattered, kind, symbol, size, width}.
// No line joins the points of one that is `scattered`. `size` is that of its points, and `width` that of a line.
// `kind` is "guide" for a dashed line, "marks" for open rings, and otherwise absent.
// ECharts treats names as templates and as keys, so it sees only indices; callbacks give the text.

const MAX_MARKED_POINTS = 32;
const MAX_TOOLTIP_LINES = 10;

/** Returns [x, y, error] in order of x. A y that cannot be drawn becomes NaN, which breaks the line. */
function samplesOf(curve, xAxis, yAxis) {
  return curve.x
    .map((x, i) => [x, fits(yAxis, curve.y[i]) ? curve.y[i] : NaN, curve.error?.[i] ?? NaN])
    .filter(([x]) => fits(xAxis, x))
    .sort((a, b) => a[0] - b[0]);
}

function lineSeries(curve, samples) {
  const [guide, marks] = [curve.kind === "guide", curve.kind === "marks"];
  const alone = (i) => !Number.isFinite(samples[i - 1]?.[1]) && !Number.isFinite(samples[i + 1]?.[1]);
  const marked = curve.scattered || (!guide && !curve.crowded && !curve.unmarked && samples.length <= MAX_MARKED_POINTS);
  const dotted = (i) => marked || (!guide && alone(i));
  return {
    type: marks || curve.scattered ? "scatter" : "line",
    data: samples,
    encode: { x: 0, y: 1 },
    symbol: curve.symbol ?? "circle",
    showSymbol: samples.some(([, y], i) => Number.isFinite(y) && dotted(i)),
    symbolSize: marks ? (curve.symbol ? 13 : 9) : (_, { dataIndex }) => (dotted(dataIndex) ? (curve.size ?? (curve.scattered ? 6 : 4.5)) : 0),
    itemStyle: marks
      ? { color: "transparent", borderColor: curve.colour, borderWidth: 1, opacity: 1 }
      : { color: curve.colour },
    lineStyle: {
      width: curve.width ?? (guide || curve.crowded ? 1.2 : 1.6),
      type: guide ? "dashed" : (curve.dash ?? "solid"),
      opacity: curve.opacity ?? 1,
    },
    areaStyle: curve.filled ? { opacity: 0.15 } : undefined,
    emphasis: { disabled: true },
    z: marks || guide ? 4 : 3,
  };
}

/** One standard error either side: a band along each unbroken stretch, or a bar at a lone sample. */
function bandSeries(curve, samples, floor) {
  const stretches = [[]];
  for (const sample of samples) {
    const finite = sample.every(Number.isFinite);
    if (finite) stretches.at(-1).push(sample);
    if (!finite || curve.scattered) stretches.push([]);
  }
  const drawn = stretches.filter((stretch) => stretch.length > 0);
  const renderItem = ({ dataIndex }, api) => {
    const stretch = drawn[dataIndex];
    const edge = (sign) => stretch.map(([x, y, error]) => api.coord([x, Math.max(floor, y + sign * error)]));
    const style = stretch.length > 1 ? { fill: curve.colour, opacity: 0.22 } : { stroke: curve.colour, opacity: curve.scattered ? 0.35 : 1 };
    return { type: "polygon", shape: { points: [...edge(1), ...edge(-1).reverse()] }, style };
  };
  const data = drawn.map(([first]) => first.slice(0, 2));
  return { type: "custom", data, renderItem, clip: true, silent: true, tooltip: { show: false } };
}

function wrapped(text, width) {
  const lines = [""];
  for (const part of text.split(/(?<=, )/)) {
    if (lines.at(-1) && textWidth(lines.at(-1) + part) > width) lines.push("");
    lines[lines.length - 1] += part;
  }
  return lines.map((line) => shorten(line.trim(), Math.floor(width / 6))).join("\n");
}

function legendOf(curves, names, width) {
  // A long name goes over several lines, since its end may be all that tells it from the next.
  const labels = names.map((name) => wrapped(shorten(name, 160), width - 60));
  let [rows, used] = [0, Infinity];
  for (const label of labels) {
    const lines = label.split("\n");
    const needed = lines.length > 1 ? width : textWidth(label) + 36;
    [rows, used] = used + needed > width - 10 ? [rows + 0.45 + 0.55 * lines.length, needed] : [rows, used + needed];
  }
  const data = names.map((name, i) => {
    const { kind, scattered } = curves.find((curve) => curve.legend === name);
    const itemStyle = kind === "marks" ? { color: "white", borderWidth: 1 } : { opacity: scattered ? 1 : 0 };
    return { name: String(i), itemStyle, lineStyle: { opacity: 1, width: kind === "guide" ? 1 : 2 } };
  });
  const layout = { top: 2, itemWidth: 20, itemHeight: 9, itemGap: 10, textStyle: FONT };
  const option = { ...layout, data, formatter: (i) => labels[i] };
  return { option, height: 12 + 22 * rows };
}

function tooltipOf(curves, xAxis) {
  const line = ({ seriesIndex, value: [, y, error] }) => {
    const { colour, label, legend, kind } = curves[seriesIndex];
    const name = kind ? [legend, label].filter(Boolean).join(", ") : label;
    const dot = element("span", { style: `color: ${colour}` }, "● ");
    return element("div", {}, dot, name && `${shorten(name, 50)}: `, formatEstimate(y, curves[seriesIndex].error && error));
  };
  const formatter = (items) => {
    const shown = items.filter((item) => item.seriesIndex < curves.length && Number.isFinite(item.value[1]));
    const [x] = items[0].value;
    const heading = `${shorten(xAxis.name, 50)}: ${xAxis.labels?.[Math.round(x)] ?? formatNumber(x, 5)}`;
    const more = shown.length - MAX_TOOLTIP_LINES;
    return element("div", {}, heading, shown.slice(0, MAX_TOOLTIP_LINES).map(line), more > 0 && `and ${more} more`);
  };
  const extraCssText = "width: max-content; max-width: 100%; white-space: normal;";
  return { trigger: "axis", confine: true, transitionDuration: 0, textStyle: FONT, extraCssText, formatter };
}

function curvesOption(size, xAxis, yAxis, curves) {
  const samples = curves.map((curve) => samplesOf(curve, xAxis, yAxis));
  const banded = (curve) => curve.error && !curve.crowded;
  const reach = samples.flatMap((all, i) =>
    all.flatMap(([, y, error]) => (banded(curves[i]) ? [y, y - error, y + error] : [y])),
  );
  const across = samples.flatMap((all) => all.map(([x]) => x));
  const names = distinct(curves.map((curve) => curve.legend).filter(Boolean));
  const legend = legendOf(curves, names, size.width);
  const option = plane(size, legend.height, xAxis, across, yAxis, reach);
  const named = (series, curve) => ({ ...series, name: String(names.indexOf(curve.legend)) });
  option.series = [
    ...curves.map((curve, i) => named(lineSeries(curve, samples[i]), curve)),
    ...curves.flatMap((curve, i) => (banded(curve) ? [named(bandSeries(curve, samples[i], option.yAxis[0].min), curve)] : [])),
  ];
  return { ...option, legend: legend.option, tooltip: tooltipOf(curves, xAxis) };
}

/** Returns a figure, or nothing if the curves hold no value that can be drawn. */
function curvesFigure(title, xAxis, yAxis, curves) {
  const drawable = (curve) => !curve.kind && curve.x.some((x, i) => fits(xAxis, x) && fits(yAxis, curve.y[i]));
  if (!curves.some(drawable)) return null;
  const figure = new Figure(title);
  figure.show((size) => curvesOption(size, xAxis, yAxis, curves));
  return figure.node;
}

/** One curve for each frame, in the style of its sweep point. `x` gives a frame's abscissae. */
function curvesOf(frames, view, x, column, errorColumn) {
  return frames.map((frame) => ({
    ...view.get(frame.point),
    x: x(frame),
    y: frame.numbers(column),
    error: errorColumn && frame.numbers(errorColumn),
  }));
}

function guide(legend, x, y) {
  return { kind: "guide", legend, colour: INK, x, y };
}
