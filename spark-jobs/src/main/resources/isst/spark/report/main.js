// Puts the page together, and draws it again when other sweep points are chosen.

/** What the user asked for comes first, and how the sampling went comes last. */
const SECTIONS = [
  evidenceSection,
  sweepSection,
  modesSection,
  windowsSection,
  convergenceSection,
  ...(isBayesian ? [posteriorSection, predictionsSection, arraysSection, histogramsSection] : [histogramsSection, posteriorSection, predictionsSection, arraysSection]),
  thermodynamicsSection,
  averagesSection,
  temperedEvidenceSection,
  diagnosticsSection,
  weightsSection,
  energiesSection,
];

/** The value chosen for each swept key; undefined for all of them. */
const filter = sweptKeys.map(() => undefined);

function showResults() {
  const matches = (point) => filter.every((value, key) => value === undefined || value === embedded.points[point][key]);
  const view = viewOf([...embedded.points.keys()].filter(matches));
  const crowded =
    view.size > PALETTE.length &&
    quiet(`Charts that overlay all ${view.size} points have no error bands. Narrow them to ${PALETTE.length} or fewer to see bands.`);
  const empty = view.size === 0 && quiet("This page has no results to show here.");
  refill(document.getElementById("results"), crowded, empty, view.size > 0 && SECTIONS.map((make) => make(view)));
}

function sweepMenus() {
  const menus = sweptKeys.map((name, key) => {
    const values = distinct(embedded.points.map((point) => point[key]));
    return menu(name, [`all ${values.length}`, ...values.map(sweptValueText)], (i) => {
      filter[key] = values[i - 1];
      showResults();
    });
  });
  return embedded.points.length > 1 && controls(element("strong", {}, "Sweep"), menus);
}

document.title = `${manifest.name ?? "isst"} · isst report`;
refill(document.getElementById("summary"), summary(), sweepMenus());
refill(document.getElementById("settings"), omissions(), settingsSection());
if (groups) refill(document.getElementById("results"), spreadSection(), doubtfulGroupsSection());
else showResults();
