// The section on histograms and free-energy surfaces.

/** The share of bins within a surface's colour scale. A few barely visited ones would stretch it. */
const COLOURED_SHARE = 0.98;
const COLOURED_KT = 12;
const MARGIN_BINS = 3;

/** Axes follow beta and temperature, and are named after observables, so later names count. */
function binValues(frame, column) {
  return frame.numbers(frame.header.lastIndexOf(column));
}

const axisNames = (frame) => frame.header.slice(2, frame.header.lastIndexOf("density"));
const stopOf = (frame) => thermal.of(Number(frame.text(0)[0]));

const DENSITY = {
  title: "Density",
  values: (frame) => binValues(frame, "density"),
  errors: (frame) => binValues(frame, "error"),
  label: (frame) => {
    const per = axisNames(frame).map((name) => observableUnits.get(name)).filter(Boolean);
    const unit = per.length === 2 && per[0] === per[1] && /^\w+$/.test(per[0]) ? `${per[0]}²` : per.join(" · ");
    return withUnit("Probability density", unit && `per ${unit}`);
  },
};

const FREE_ENERGY = {
  title: "Free energy",
  values: (frame) => binValues(frame, "free_energy"),
  errors: (frame) => binValues(frame, "free_energy_error"),
  label: (frame) => withUnit("Free energy", Number(frame.text(0)[0]) === 0 ? "kT" : units.energy),
};

const FREE_ENERGY_ERROR = {
  title: "Error of the free energy",
  values: FREE_ENERGY.errors,
  errors: () => [],
  label: (frame) => FREE_ENERGY.label(frame).replace("Free energy", "Standard error"),
};

const isDrawable = (frame) => !Number.isNaN(stopOf(frame)) && DENSITY.values(frame).some((density) => density > 0);

function showProfiles(figure, frames, view, quantity, stop) {
  const shown = frames.filter((frame) => stopOf(frame) === stop);
  const curves = shown.map((frame) => ({
    ...view.get(frame.point),
    x: frame.numbers(2),
    y: quantity.values(frame),
    error: quantity.errors(frame),
  }));
  const xAxis = { name: observableLabel(axisNames(shown[0])[0]) };
  const yAxis = { name: quantity.label(shown[0]), from: 0, covering: extent(frames.flatMap(quantity.values)) };
  figure.show((size) => curvesOption(size, xAxis, yAxis, curves), thermalLabel(stop));
}

/**
 * One scale for every temperature, so that moving the slider compares like with like. The flattest
 * surface sets it, since reweighting to the cold end lifts the outskirts far above the basins.
 */
function colourLimit(frames, quantity) {
  const quantile = (frame, share) => {
    const values = Float64Array.from(quantity.values(frame).filter((v) => v > 0 && v < Infinity)).sort();
    return values.length > 0 ? [values[Math.floor(share * (values.length - 1))]] : [];
  };
  const limits = frames.flatMap((frame) => quantile(frame, quantity === DENSITY ? 1 : COLOURED_SHARE));
  const widest = limits.length > 0 ? extent(limits)[quantity === FREE_ENERGY ? 0 : 1] : 1;
  // Without windows, little is known above this, and a longer scale would wash out the basins.
  const hottest = extent(frames.map((frame) => frame.numbers(0)[0]))[0];
  const capped = quantity === FREE_ENERGY && hottest > 0 && tables.get("windows.csv").length === 0;
  const limit = capped ? Math.min(widest, COLOURED_KT / hottest) : widest;
  const step = 10 ** Math.floor(Math.log10(limit) - 1);
  return Number((Math.ceil(limit / step) * step).toPrecision(3));
}

/** Returns the range of an axis that is occupied at any temperature, with a margin. */
function occupiedRange(frames, column) {
  const occupied = frames.flatMap((frame) => {
    const densities = DENSITY.values(frame);
    return frame.numbers(column).filter((_, i) => densities[i] > 0);
  });
  const [low, high] = extent(occupied);
  const bins = binsOf(frames[0].numbers(column));
  const margin = (MARGIN_BINS + 0.5) * ((bins.to - bins.from) / bins.count);
  return [low - margin, high + margin];
}

function showHeatMap(figure, frame, quantity, top, [[left, right], [below, above]]) {
  const occupied = FREE_ENERGY.values(frame).map(Number.isFinite);
  const [x, y] = [frame.numbers(2), frame.numbers(3)];
  const cropped = (cells) => cells.filter((_, i) => x[i] > left && x[i] < right && y[i] > below && y[i] < above);
  const surface = {
    x: cropped(x),
    y: cropped(y),
    values: cropped(quantity.values(frame).map((value, i) => (occupied[i] ? value : NaN))),
    errors: cropped(quantity.errors(frame)),
    names: [...axisNames(frame).map(observableLabel), quantity.label(frame)],
  };
  showSurface(figure, surface, top, [thermalLabel(stopOf(frame)), pointLabel(frame.point)].filter(Boolean).join(", "));
}

/** `first` is the quantity that a profile opens with. */
function histogramFigure(name, allFrames, view, first = DENSITY) {
  const isSurface = axisNames(allFrames[0]).length === 2;
  const figure = new Figure(name, isSurface ? 0.72 : 0.5);
  const quantities = isSurface ? [FREE_ENERGY, DENSITY, FREE_ENERGY_ERROR] : distinct([first, DENSITY, FREE_ENERGY]);
  const points = distinct(allFrames.map((frame) => frame.point));
  const chosen = { quantity: quantities[0], point: points[0], stop: undefined };
  let temperature = element("span");

  // Each sweep point may have temperatures of its own, so every choice makes a new slider.
  const choose = (change) => {
    const { quantity, point, stop } = Object.assign(chosen, change);
    const frames = allFrames.filter((frame) => !isSurface || frame.point === point);
    const stops = distinct(frames.map(stopOf)).sort((a, b) => a - b);
    const top = isSurface && colourLimit(frames, quantity);
    const ranges = isSurface && [2, 3].map((column) => occupiedRange(frames, column));
    const slide = (i) => {
      chosen.stop = stops[i];
      if (isSurface) showHeatMap(figure, frames.find((frame) => stopOf(frame) === stops[i]), quantity, top, ranges);
      else showProfiles(figure, frames, view, quantity, stops[i]);
    };
    const coldest = thermal.symbol === "T" ? 0 : stops.length - 1;
    const start = stops.includes(stop) ? stops.indexOf(stop) : coldest;
    const replacement = slider(stops.map(thermalLabel), start, slide);
    temperature.replaceWith(replacement);
    temperature = replacement;
    slide(start);
  };

  figure.controls.append(menu("Show", quantities.map(({ title }) => title), (i) => choose({ quantity: quantities[i] })));
  figure.controls.append(temperature);
  if (isSurface && points.length > 1) {
    const labels = points.map((point) => view.get(point).label);
    figure.controls.append(menu("Sweep point", labels, (i) => choose({ point: points[i] })));
  }
  choose({});
  return figure.node;
}

function histogramsSection(view) {
  const figures = [...tables.keys()]
    .filter((file) => file.startsWith("histogram-"))
    .filter((file) => file !== "histogram-along.csv" || tables.get("windows.csv").length === 0)
    .sort()
    .map((file) => [file.slice("histogram-".length, -".csv".length), framesOf(file, view).filter(isDrawable)])
    .map(([name, frames]) =>
      frames.length > 0 ? histogramFigure(name, frames, view) : quiet(`${name} has nothing to draw here.`),
    );
  if (figures.length === 0) return null;
  return section(
    "Histograms and free energies",
    "At each temperature, free energy is measured from its minimum.",
    gallery(figures, "large"),
  );
}
