// Fits by group: how the estimates are spread over the groups, and which groups are in doubt.

const groups = manifest.groups;

function groupsLine() {
  const [count, fitted, doubtful, failed] = ["count", "fitted", "doubtful", "failed"].map((name) => Number(groups[name]));
  const counts = [[fitted - doubtful - failed, "sound"], [doubtful, "doubtful"], [failed, "failed"], [count - fitted, "still to fit"]];
  const told = counts.filter(([number]) => number > 0).map(([number, state]) => `${formatCount(number)} ${state}`);
  return `${formatCount(count)} groups by ${manifest.by.column}: ${told.join(", ")}`;
}

const spreadName = (name) => (name === "log Z" ? name : `Mean of ${name}`);

function spreadFigure(spread) {
  const [low, high] = [Number(spread.low), Number(spread.high)];
  if (!(high > low)) return null;
  const edge = (bin) => low + ((high - low) * bin) / spread.counts.length;
  const x = spread.counts.flatMap((_, bin) => [edge(bin), edge(bin + 1)]);
  const y = spread.counts.flatMap((count) => [Number(count), Number(count)]);
  const outline = { x: [x[0], ...x, x.at(-1)], y: [0, ...y, 0], colour: PALETTE[0], filled: true, unmarked: true };
  return curvesFigure(spreadName(spread.name), { name: spread.name }, { name: "Groups" }, [outline]);
}

function spreadSection() {
  if (groups.spread.length === 0) return null;
  const rows = groups.spread.map((spread) => [
    spreadName(spread.name),
    ...[spread.q05, spread.q50, spread.q95].map((value) => formatWithin(Number(value), spread.q95 - spread.q05)),
    formatNumber(Number(spread.median_error), 2),
  ]);
  return section(
    "Spread over the groups",
    "Each group counts once, with its estimate at the coldest reported β, whether that is sound or doubtful. Of a large number of groups, the charts leave out the furthest 0.25% on each side.",
    textTable(["", "5% of groups", "median", "95% of groups", "median error"], rows),
    gallery(groups.spread.map(spreadFigure)),
  );
}

function doubtfulGroupsSection() {
  const total = Number(groups.doubtful) + Number(groups.failed);
  if (total === 0) return null;
  const shown = groups.named.length < total ? `These are the first ${groups.named.length} of ${formatCount(total)}. ` : "";
  const rows = groups.named.map(({ key, state, reason }) => [key, state, element("span", { className: "reason" }, wholeWords(reason))]);
  return section(
    "Doubtful and failed groups",
    `${shown}warnings.csv has each group's messages, and diagnostics.csv its verdicts.`,
    textTable([manifest.by.column, "state", "reason"], rows),
  );
}
