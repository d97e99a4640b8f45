// The sections on how the run sampled: energies, weights and convergence.

const STEPS_AXIS = { name: "Steps n", log: true };
const stepsOf = (frame) => frame.numbers("steps");

function sectionIfAny(title, explanation, figures) {
  return figures.some(Boolean) ? section(title, explanation, gallery(figures, "large")) : null;
}

/** Whether the bins widen so much with the energy that only a logarithmic axis can show them all. */
function isGraded(frame) {
  const [narrowest, widest] = extent(frame.numbers("width"));
  return widest > 16 * narrowest;
}

function energiesSection(view) {
  const log = framesOf("energy-histogram.csv", view).some(isGraded);
  const xAxis = { name: withUnit(log ? "V above the lowest bin's lower edge" : "Potential energy V", units.energy), log };
  const abscissae = (frame) => {
    const energies = frame.numbers("energy");
    const edge = energies[0] - (frame.numbers("width")[0] || 0) / 2;
    return log ? energies.map((energy) => energy - edge) : energies;
  };
  const curves = (file, column) => curvesOf(framesOf(file, view), view, abscissae, column, "error");
  const density = { name: withUnit("Probability density", units.energy && `per ${units.energy}`), ...(log ? { log } : { from: 0 }) };
  const sampled = curves("energy-histogram.csv", "density").map((curve) => (log ? { ...curve, error: undefined } : curve));
  return sectionIfAny(
    "Energies",
    "The density of states Ω is known up to a constant factor. Summing it gives Z only at a β for which a bin is narrower than 1 / β.",
    [
      curvesFigure("Density of states", xAxis, { name: "log Ω" }, curves("density-of-states.csv", "log_density")),
      curvesFigure("Energies as sampled", xAxis, density, sampled),
    ],
  );
}

/** Returns each different set of targets once, since sweep points mostly share their ladder. */
function targetShares(frames) {
  const guides = frames.map((frame) => {
    const weights = frame.numbers("quadrature_weight");
    const total = weights.reduce((a, b) => a + b, 0);
    return guide("target", thermalValues(frame), weights.map((weight) => weight / total));
  });
  return [...new Map(guides.map((one) => [`${one.x} ${one.y}`, one])).values()];
}

function historyFigure(view) {
  const frames = framesOf("weights-history.csv", view).filter((frame) => stepsOf(frame).some((n) => n > 0));
  if (frames.length === 0) return null;
  const figure = new Figure("Weights in time");
  const quantities = [
    { column: "log_weight", name: "log ω" },
    { column: "log_inverse_z", name: "log (1 / z)" },
  ];
  const chosen = { frame: frames[0], quantity: quantities[0] };
  const choose = (change) => {
    const { frame, quantity } = Object.assign(chosen, change);
    const [from, to] = extent(thermalValues(frame));
    const curves = distinct(frame.text("beta")).map((beta) => {
      const [node, at] = [frame.where("beta", beta), thermal.of(Number(beta))];
      const colour = shade((at - from) / (to - from));
      return { x: stepsOf(node), y: node.numbers(quantity.column), label: thermalLabel(at), colour, unmarked: true };
    });
    figure.show((size) => {
      const option = curvesOption(size, STEPS_AXIS, { name: quantity.name }, curves);
      if (from < to) addColourBar(option, size, { name: withUnit(thermal.name, thermal.unit), from, to });
      return option;
    }, pointLabel(frame.point));
  };
  figure.controls.append(menu("Show", quantities.map(({ name }) => name), (i) => choose({ quantity: quantities[i] })));
  if (frames.length > 1) {
    const labels = frames.map((frame) => view.get(frame.point).label);
    figure.controls.append(menu("Sweep point", labels, (i) => choose({ frame: frames[i] })));
  }
  choose({});
  return figure.node;
}

function weightsSection(view) {
  const frames = framesOf("weights.csv", view).filter((frame) => frame.text("beta").length > 1);
  const curves = (column) => curvesOf(frames, view, thermalValues, column);
  const shares = [...curves("share"), ...targetShares(frames)];
  return sectionIfAny(
    "Weights",
    "With ideal weights, ω ∝ 1 / Z, each node has its target share. A miss costs precision.",
    [
      curvesFigure("Temperature weights", thermalAxis(frames), { name: "log ω" }, curves("log_weight")),
      curvesFigure("Node shares", thermalAxis(frames), { name: "Share of the samples", from: 0 }, shares),
      historyFigure(view),
    ],
  );
}

/** A line of slope −1/2, which ends a little below the lowest curve and is no taller than the data. */
function squareRootGuide(curves) {
  const samples = curves.flatMap(({ x, y }) => x.map((n, i) => [n, y[i]])).filter(([n, y]) => n > 0 && y > 0);
  const [first, last] = extent(samples.map(([n]) => n));
  const level = 0.6 * extent(samples.filter(([n]) => n === last).map(([, y]) => y))[0];
  const tallest = Math.max(extent(samples.map(([, y]) => y))[1], 3 * level);
  const start = Math.max(first, last * (level / tallest) ** 2);
  return guide("slope −1/2", [start, last], [level * Math.sqrt(last / start), level]);
}

function convergenceSection(view) {
  const figure = (name, column) => {
    const curves = curvesOf(framesOf("convergence.csv", view), view, stepsOf, column);
    return curvesFigure(name, STEPS_AXIS, { name, log: true }, [...curves, squareRootGuide(curves)]);
  };
  return sectionIfAny("Convergence", "An error that is purely statistical falls as 1 / √n, parallel to the dashed line.", [
    figure("Relative error", "relative_error"),
    figure("Deviation", "deviation"),
  ]);
}
