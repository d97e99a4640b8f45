// The two verdicts, and the marks on results that are not sound. Older releases stored neither.

const ANSWERS = [
  {
    id: "averages",
    title: "Averages",
    sound: "No check doubts the averages that were asked for, or their errors.",
    doubtful: "They may be wrong by more than their errors",
  },
  {
    id: "log_z",
    title: "log Z",
    sound: "No check doubts log Z, or its error.",
    doubtful: "It may be wrong by more than its error",
    none: "This run has no log Z to judge.",
  },
];

const hasVerdicts = manifest.averages_verdict !== undefined;

function verdictCard(answer) {
  const verdict = manifest[`${answer.id}_verdict`];
  const causes = distinct((manifest.diagnostics ?? []).filter(({ affects }) => affects?.includes(answer.id)).map(({ code }) => code));
  const where = sweptKeys.length > 0 ? " at some points of the sweep" : "";
  const ofGroups = manifest.groups ? "Some groups are doubtful or have failed. They are listed below." : "";
  const doubt =
    causes.length > 0
      ? `${answer.doubtful}${where}. Warnings: ${causes.join(", ")}.`
      : ({ failed: "The run failed.", running: "Some results are still to come." }[manifest.status] ?? ofGroups);
  const reason = verdict === "doubtful" ? doubt : (answer[verdict] ?? "");
  const kind = { sound: "sound", doubtful: "warning" }[verdict] ?? "";
  const title = element("strong", { className: "answer" }, `${answer.title}: ${verdict}`);
  return element("div", { id: `${answer.id}_verdict`, className: `notice ${kind}` }, title, element("p", {}, wholeWords(reason)));
}

const verdictCards = () => hasVerdicts && element("div", { className: "verdicts" }, ANSWERS.map(verdictCard));

/** Returns, for each row of a frame, whether it is in doubt. */
const doubtsOf = (frame) => frame.text("sound").map((cell) => cell === "false");

const isDoubtful = (answer, point) =>
  tables.get("diagnostics.csv").some((frame) => frame.point === point && frame.text(`${answer}_verdict`)[0] === "doubtful");

const doubtMark = () => element("span", { className: "doubt" }, "doubtful");

/** A table of {cells, doubtful}. If any row is in doubt, a last column says which. */
function judgedTable(header, rows) {
  if (!rows.some(({ doubtful }) => doubtful)) return textTable(header, rows.map(({ cells }) => cells));
  return textTable([...header, ""], rows.map(({ cells, doubtful }) => [...cells, doubtful && doubtMark()]));
}

/** Rings around the points of a chart that come from rows in doubt. */
function doubtfulMarks(frames, view, column) {
  const doubted = frames.map((frame) => frame.where("sound", "false")).filter((frame) => frame.text("sound").length > 0);
  return curvesOf(doubted, view, thermalValues, column)
    .filter(({ crowded }) => !crowded)
    .map((curve) => ({ ...curve, kind: "marks", symbol: "diamond", legend: "doubtful", colour: INK }));
}
