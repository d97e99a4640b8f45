// The text around the charts: status and warnings above, diagnostics and settings below.

const MAX_SENTENCES = 200;

function notice(title, sentences, kind = "") {
  if (sentences.length === 0) return null;
  const shown = sentences.slice(0, MAX_SENTENCES);
  if (shown.length < sentences.length) shown.push(`manifest.json has ${sentences.length - shown.length} more.`);
  const list = element("ul", {}, shown.map((sentence) => element("li", {}, wholeWords(sentence))));
  return element("div", { className: `notice ${kind}` }, element("strong", {}, title), list);
}

function statusLine() {
  const { progress, timings } = manifest;
  return [
    { complete: "Complete", failed: "Failed" }[manifest.status] ?? "Unfinished",
    groups && groupsLine(),
    progress?.total_steps && `${formatCount(progress.steps)} of ${formatCount(progress.total_steps)} steps`,
    timings?.seconds && `${formatNumber(Number(timings.seconds), 3)} s`,
  ].filter(Boolean).join(" · ");
}

function warningsNotice() {
  const warnings = manifest.brief_warnings ?? manifest.warnings ?? [];
  const count = warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`;
  if (manifest.status === "failed") return notice("The run failed. Any results are from before that.", warnings, "warning");
  if (manifest.status === "complete") {
    const caveat = "No warnings. No check can detect a basin that neither the walkers nor the search have reached.";
    return notice(count, warnings, "warning") ?? quiet(caveat);
  }
  const provisional = "The run had not finished when this page was written, so any results and verdicts are provisional.";
  return [element("div", { className: "notice" }, provisional), notice(`${count} so far`, warnings, "warning")];
}

function summary() {
  const notes = notice(hasVerdicts ? "Notes, which affect neither verdict" : "Notes", manifest.notes ?? []);
  return [element("h1", {}, manifest.name), verdictCards(), quiet(statusLine()), warningsNotice(), notes].flat();
}

const omissions = () => notice("Left out to keep this page small (the CSV files have everything)", embedded.omissions);

/** By sweep point: the steps of the phases that come on top of run.warm-up. */
const preparation = new Map((manifest.preparation ?? []).map(({ point, steps }) => [JSON.stringify(point), steps]));

function diagnosticsSection(view) {
  const frames = framesOf("diagnostics.csv", view);
  if (frames.length === 0) return null;
  const count = (column) => (frame) => frame.numbers(column)[0];
  const phase = (name) => (frame) => Number(preparation.get(JSON.stringify(embedded.points[frame.point]))?.[name] ?? 0);
  const phases = distinct([...preparation.values()].flatMap((steps) => Object.keys(steps)));
  const prepared = (frame) => phases.reduce((sum, name) => sum + phase(name)(frame), 0);
  const ifAny = (title, value) => (frames.some((frame) => value(frame) > 0) ? [[title, value]] : []);
  const columns = new Map([
    ["Walkers", count("walkers")],
    ...phases.flatMap((name) => ifAny(`${name.charAt(0).toUpperCase()}${name.slice(1)} steps`, phase(name))),
    ["Warm-up steps", (frame) => count("warm_up_steps")(frame) - prepared(frame)],
    ["Steps", count("steps")],
    ...ifAny("Evaluations", count("evaluations")),
    ["Samples", count("samples")],
    ["Round trips", count("round_trips")],
    ["Warnings", count("warnings")],
  ]);
  const cell = (value) => (Number.isFinite(value) ? formatCount(value) : "n/a");
  const judged = ANSWERS.filter(({ id }) => frames[0].header.includes(`${id}_verdict`));
  const rows = frames.map((frame) => [
    ...embedded.points[frame.point].map(sweptValueText),
    ...judged.map(({ id }) => frame.text(`${id}_verdict`)[0]).map((verdict) => (verdict === "doubtful" ? doubtMark() : verdict)),
    ...[...columns.values()].map((value) => cell(value(frame))),
  ]);
  const header = [...sweptKeys, ...judged.map(({ title }) => title), ...columns.keys()];
  return section("Steps and round trips", "A round trip is one walker going from the hot end to the cold end and back.", textTable(header, rows));
}

const isGroup = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function settingText(value) {
  if (Array.isArray(value)) return `[${value.map(settingText).join(", ")}]`;
  // Whole numbers, such as a seed, keep every digit.
  if (!isGroup(value)) return /^-?\d+\.\d+(e-?\d+)?$/i.test(value) ? formatNumber(Number(value), 6) : String(value);
  return `{ ${Object.entries(value).map(([key, inner]) => `${key} = ${settingText(inner)}`).join(", ")} }`;
}

function settingRows(path, value) {
  if (!isGroup(value)) return [element("dt", {}, keyText(path)), element("dd", {}, settingText(value))];
  return Object.entries(value).flatMap(([key, inner]) => settingRows(`${path}.${key}`, inner));
}

function settingsSection() {
  const groups = [
    ...Object.entries(manifest.configuration ?? {}),
    ["versions", manifest.versions ?? {}],
    ["timings", manifest.timings ?? {}],
  ];
  const lists = groups.map(([name, value]) => element("dl", {}, settingRows(name, value)));
  return section("Settings", "", element("div", { className: "settings" }, lists));
}
