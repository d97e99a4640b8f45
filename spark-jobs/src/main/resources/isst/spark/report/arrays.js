// The section on large arrays, whose elements are too many to list.

const DRAWN_ELEMENTS = 400;

const elementFrames = (file, view) => (tables.get(`The part on arrays of ${file}`) ?? []).filter((frame) => view.has(frame.point));

/** Returns each array at each sweep point, with a way to read its part of any column. */
function arraysOf(view) {
  const summaries = elementFrames("summary.csv", view);
  return elementFrames("averages.csv", view).flatMap((averages) => {
    const summary = summaries.find(({ point }) => point === averages.point);
    const owners = averages.text("observable").map(arrayOf);
    return distinct(owners).map((name) => {
      const own = (cells) => cells.filter((_, row) => owners[row] === name);
      const frameWith = (column) => (averages.header.includes(column) ? averages : summary);
      return {
        name,
        point: averages.point,
        text: (column) => own(frameWith(column)?.text(column) ?? []),
        numbers: (column) => own(frameWith(column)?.numbers(column) ?? []),
      };
    });
  });
}

function arrayRow(array) {
  const range = (column) => extent(array.numbers(column));
  const span = (column) => (range(column).every(Number.isFinite) ? range(column).map((value) => formatNumber(value, 3)).join(" to ") : "n/a");
  const [ess, rHat] = [range("ess")[0], range("r_hat")[1]].map((value) => (Number.isFinite(value) ? value : NaN));
  const sound = array.text("sound");
  const good = sound.filter((cell) => cell === "true").length;
  return [
    ...embedded.points[array.point].map(sweptValueText),
    array.name,
    span("mean"),
    span("sd"),
    formatNumber(ess, 3),
    formatRHat(rHat),
    `${formatCount(good)} of ${formatCount(sound.length)}`,
  ];
}

/** Draws the means and the 90% intervals, of evenly spaced elements if there are many. */
function arrayFigures(array) {
  const [means, low, high] = ["mean", "q05", "q95"].map(array.numbers);
  const figure = (title, xName, order) => {
    const count = Math.min(order.length, DRAWN_ELEMENTS);
    const x = Array.from({ length: count }, (_, i) => Math.round((i * (order.length - 1)) / Math.max(1, count - 1)));
    const at = (values) => x.map((place) => values[order[place]]);
    const intervals = { x: x.flatMap((place) => [place, place, place]), y: x.flatMap((place) => [low[order[place]], high[order[place]], NaN]) };
    return curvesFigure(title, { name: xName, whole: true, log: false }, { name: array.name }, [
      ...(low.length > 0 ? [{ ...intervals, legend: "5% to 95%", colour: "#9ec5e8", unmarked: true }] : []),
      { x, y: at(means), legend: "mean", colour: PALETTE[0], unmarked: true },
    ]);
  };
  const ranked = [...means.keys()].filter((row) => Number.isFinite(means[row])).sort((a, b) => means[a] - means[b]);
  return [
    gallery([figure(`${array.name}, in order`, "Element", [...means.keys()]), figure(`${array.name}, by its mean`, "Rank", ranked)], "large"),
    means.length > DRAWN_ELEMENTS && quiet(`The charts show ${DRAWN_ELEMENTS} evenly spaced elements of the ${formatCount(means.length)}.`),
  ];
}

/** The charts cannot name their elements, so those that have labels are listed too. */
function labelledElements(array) {
  const [names, labels, sound] = ["observable", "label", "sound"].map(array.text);
  if (!labels.some(Boolean)) return [];
  const [means, errors, low, high] = ["mean", "error", "q05", "q95"].map(array.numbers);
  const rows = names.slice(0, MAX_LISTED_ROWS).map((name, i) => ({
    cells: [withLabel(name, labels[i]), formatEstimate(means[i], errors[i]), ...[low, high].map((ends) => formatWithin(ends[i], high[i] - low[i]))],
    doubtful: sound[i] === "false",
  }));
  return [
    judgedTable(["Element", "Mean ± error", "5%", "95%"], rows),
    names.length > rows.length && quiet(`These are the first ${rows.length} of ${formatCount(names.length)} rows.`),
  ];
}

function arraysSection(view) {
  const arrays = arraysOf(view).slice(0, MAX_LISTED_ROWS);
  if (arrays.length === 0) return null;
  const body = element("div");
  const choose = (i) => refill(body, arrayFigures(arrays[i]), labelledElements(arrays[i]));
  choose(0);
  const labels = arrays.map(({ name, point }) => [name, pointLabel(point)].filter(Boolean).join(", "));
  const file = elementFrames("summary.csv", view).length > 0 ? "summary.csv" : "averages.csv";
  return section(
    "Large arrays",
    `At the coldest reported temperature. ${file} has a row for every element.`,
    textTable([...sweptKeys, "Array", "Means", "SDs", "Lowest ESS", "Highest R-hat", "Sound elements"], arrays.map(arrayRow)),
    element("h3", {}, "Elements"),
    arrays.length > 1 && controls(menu("Array", labels, choose)),
    body,
  );
}
