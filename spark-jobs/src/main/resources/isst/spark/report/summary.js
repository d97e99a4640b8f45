// The text around the charts: status and warnings above, diagnostics and settings below.

const MAX_SENTENCES = 200;

function notice(title, sentences, kind = "") {
  if (sentences.length === 0) return null;
  const shown = sentences.slice(0, MAX_SENTENCES);
  if (shown.length < sentences.length) shown.push(`manifest.json has ${sentences.length - shown.length} more.`);
  const list = element("ul", {}, shown.map((sentence) => element("li", {}, sentence)));
  return element("div", { className: `notice ${kind}` }, element("strong", {}, title), list);
}

function statusLine() {
  const { progress, timings } = manifest;
  return [
    manifest.status === "complete" ? "Complete" : "Unfinished",
    progress?.total_steps && `${formatCount(progress.steps)} of ${formatCount(progress.total_steps)} steps`,
    timings?.seconds && `${formatNumber(Number(timings.seconds), 3)} s`,
  ].filter(Boolean).join(" · ");
}

function summary() {
  const warnings = manifest.warnings ?? [];
  const complete = manifest.status === "complete";
  const notes = [
    ...(complete ? [] : ["The run had not finished when this page was written. Any results are provisional."]),
    ...(manifest.notes ?? []),
  ];
  return [
    element("h1", {}, manifest.name),
    quiet(statusLine()),
    notice(warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`, warnings, "warning") ??
      element("p", {}, complete ? "No warnings." : "No warnings so far."),
    notice("Notes", notes),
    notice("Left out to keep this page small (the CSV files have everything)", embedded.omissions),
  ];
}

function diagnosticsSection(view) {
  const frames = framesOf("diagnostics.csv", view);
  if (frames.length === 0) return null;
  const titles = new Map([
    ["walkers", "Walkers"],
    ["warm_up_steps", "Warm-up steps"],
    ["steps", "Steps"],
    ["samples", "Samples"],
    ["round_trips", "Round trips"],
    ["warnings", "Warnings"],
  ]);
  const cell = (value) => (Number.isFinite(value) ? formatCount(value) : "n/a");
  const rows = frames.map((frame) => [
    ...embedded.points[frame.point].map(sweptValueText),
    ...[...titles.keys()].map((column) => cell(frame.numbers(column)[0])),
  ]);
  return section("Diagnostics", "", textTable([...sweptKeys, ...titles.values()], rows));
}

const isGroup = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

function settingText(value) {
  if (Array.isArray(value)) return `[${value.map(settingText).join(", ")}]`;
  if (!isGroup(value)) return String(value);
  return `{ ${Object.entries(value).map(([key, inner]) => `${key} = ${settingText(inner)}`).join(", ")} }`;
}

function settingRows(path, value) {
  if (!isGroup(value)) return [element("dt", {}, path), element("dd", {}, settingText(value))];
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
