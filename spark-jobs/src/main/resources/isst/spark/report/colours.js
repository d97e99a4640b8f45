// Colours that colour-blind readers can tell apart, and how a sweep's points are given them.

/** Okabe and Ito's palette, with an indigo and a wine red in place of its black and faint yellow. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#882255"];
const INK = "#222222";

/** Viridis, by van der Walt and Smith (CC0), at 17 even steps. It is perceptually uniform. */
const VIRIDIS = [
  "#440154", "#48186a", "#472d7b", "#424086", "#3b528b", "#33638d", "#2c728e", "#26828e", "#21918c",
  "#1fa088", "#28ae80", "#3fbc73", "#5ec962", "#84d44b", "#addc30", "#d8e219", "#fde725",
];
const SHADES = Array.from({ length: 256 }, (_, i) => echarts.color.lerp(i / 255, VIRIDIS));

const shade = (fraction) => SHADES[Math.round(255 * Math.min(1, Math.max(0, fraction || 0)))];

/** Beyond this many colours, the legend names only the two ends of the scale. */
const MAX_LEGEND_ENTRIES = 12;

/** Stops short of the yellow end, which is faint on white. */
const colourOf = (rank, count) => (count <= PALETTE.length ? PALETTE[rank] : shade((0.85 * rank) / (count - 1)));

const DASHES = ["solid", [7, 4], [2, 3], [8, 3, 2, 3]];

const isSeed = (key) => sweptKeys[key] === "run.seed";
const valuesOf = (points, key) => distinct(points.map((point) => embedded.points[point][key]));
const varyingKeys = (points) => [...sweptKeys.keys()].filter((key) => valuesOf(points, key).length > 1);

function describe(point, keys) {
  const lastWords = sweptKeys.map((key) => key.split(".").pop());
  const names = distinct(lastWords).length === sweptKeys.length ? lastWords : sweptKeys;
  return keys.map((key) => sweptLabel(names[key], embedded.points[point][key])).join(", ");
}

/**
 * Returns a function that gives each point a style which tells its values of some keys apart. With
 * more combinations than colours, the key with the fewest values gets dashes instead.
 */
function stylesBy(points, keys) {
  const kinds = (some) => distinct(points.map((point) => describe(point, some)));
  const [fewest] = [...keys].sort((a, b) => kinds([a]).length - kinds([b]).length);
  const dashed = kinds(keys).length > PALETTE.length && keys.length > 1 && kinds([fewest]).length <= DASHES.length ? [fewest] : [];
  const coloured = keys.filter((key) => !dashed.includes(key));
  const [colours, dashes, count] = [kinds(coloured), kinds(dashed), kinds(keys).length];
  return (point) => {
    const [rank, dash] = [colours.indexOf(describe(point, coloured)), dashes.indexOf(describe(point, dashed))];
    const namesColour = colours.length <= MAX_LEGEND_ENTRIES || rank === colours.length - 1;
    const listed = count <= MAX_LEGEND_ENTRIES || rank === 0 || (dash === 0 && namesColour);
    return { legend: listed ? describe(point, keys) : "", colour: colourOf(rank, colours.length), dash: DASHES[dash] };
  };
}

/** Maps each of the chosen sweep points to its style. Among many, seeds share theirs. */
function viewOf(points) {
  const varying = varyingKeys(points);
  const crowded = points.length > PALETTE.length;
  const styleOf = stylesBy(points, crowded && varying.length > 1 ? varying.filter((key) => !isSeed(key)) : varying);
  const opacity = Math.min(1, Math.max(0.4, 20 / points.length));
  return new Map(points.map((point) => [point, { ...styleOf(point), label: describe(point, varying), crowded, opacity }]));
}
