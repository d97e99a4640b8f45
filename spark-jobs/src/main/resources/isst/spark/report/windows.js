// The section on tempering along observables: the free energy, and which windows were reached.

const ALONG = "histogram-along.csv";
const SHARE_LABEL = "Share of the samples";

/** Sweep points may have different observables, and then each frame lacks the others' columns. */
const windowAxes = (frame) =>
  frame.header.filter((name) => !name.startsWith("window_") && frame.numbers(name).some(Number.isFinite));
const unreachedIn = (frame) => frame.text("window_state").filter((state) => state !== "reached").length;

function windowProfiles(frames, view) {
  const [name] = windowAxes(frames[0]);
  const curves = curvesOf(frames, view, (frame) => frame.numbers(name), "window_share");
  const unreached = curves.map(({ x, y, colour }) => {
    const empty = x.filter((_, i) => y[i] === 0);
    return { kind: "marks", legend: "not reached", colour, x: empty, y: empty.map(() => 0) };
  });
  const marks = unreached.filter(({ x }) => x.length > 0);
  return curvesFigure("Windows", { name: observableLabel(name) }, { name: SHARE_LABEL, from: 0 }, [...curves, ...marks]);
}

function windowMap(frames, view) {
  const figure = new Figure("Windows", 0.72);
  const show = (frame) => {
    const names = windowAxes(frame);
    const values = frame.numbers("window_share").map((share) => (share > 0 ? share : NaN));
    const [x, y] = names.map((name) => frame.numbers(name));
    // The unbiased states crowd the basins, so the scale ends at a few times an even share.
    const top = Number((3 / values.length).toPrecision(2));
    showSurface(figure, { x, y, values, errors: [], names: [...names.map(observableLabel), SHARE_LABEL] }, top, pointLabel(frame.point));
  };
  if (frames.length > 1) {
    figure.controls.append(menu("Sweep point", frames.map((frame) => view.get(frame.point).label), (i) => show(frames[i])));
  }
  show(frames[0]);
  return figure.node;
}

function windowsSection(view) {
  const frames = framesOf("windows.csv", view);
  if (frames.length === 0) return null;
  const byAxes = distinct(frames.map((frame) => `${windowAxes(frame)}`)).map((axes) =>
    frames.filter((frame) => `${windowAxes(frame)}` === axes),
  );
  const profiles = tables.has(ALONG) ? framesOf(ALONG, view).filter(isDrawable) : [];
  const total = (count) => frames.map(count).reduce((a, b) => a + b, 0);
  const windows = total((frame) => frame.text("window_state").length);
  return section(
    `Free energy along ${distinct(frames.flatMap(windowAxes)).join(" and ")}`,
    `Walkers reached ${windows - total(unreachedIn)} of the ${windows} windows. The free energy is the unbiased one, measured from its minimum.`,
    gallery(
      [
        profiles.length > 0 && histogramFigure("Free energy", profiles, view, FREE_ENERGY),
        ...byAxes.map((same) => (windowAxes(same[0]).length === 2 ? windowMap : windowProfiles)(same, view)),
      ],
      "large",
    ),
  );
}
