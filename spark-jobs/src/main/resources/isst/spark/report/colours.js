// Colours that colour-blind readers can tell apart, and how a sweep's points are given them.

/** Okabe and Ito's palette, with a dark grey and an indigo for its black and its faint yellow. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#666666"];
const INK = "#222222";

/** Viridis, by van der Walt and Smith (CC0), at 17 even steps. It is perceptually uniform. */
const VIRIDIS = [
  "#440154", "#48186a", "#472d7b", "#424086", "#3b528b", "#33638d", "#2c728e", "#26828e", "#21918c",
  "#1fa088", "#28ae80", "#3fbc73", "#5ec962", "#84d44b", "#addc30", "#d8e219", "#fde725",
];
const SHADES = Array.from({ length: 256 }, (_, i) => echarts.color.lerp(i / 255, VIRIDIS));

const shade = (fraction) => SHADES[Math.round(255 * Math.min(1, Math.max(0, fraction || 0)))];

/**
 * Maps each of the chosen sweep points to its colour and legend entry. With more points than
 * colours, those that share a key's value share a colour; failing that, all take the same.
 */
function viewOf(points) {
  const valuesOf = (key) => distinct(points.map((point) => embedded.points[point][key]));
  const varying = [...sweptKeys.keys()].filter((key) => valuesOf(key).length > 1);
  const crowded = points.length > PALETTE.length;
  const keys = crowded ? varying.filter((key) => valuesOf(key).length <= PALETTE.length).slice(0, 1) : varying;
  const lastWord = (key) => sweptKeys[key].split(".").pop();
  const ambiguous = distinct(keys.map(lastWord)).length < keys.length;
  const describe = (point, some) =>
    some.map((key) => `${ambiguous ? sweptKeys[key] : lastWord(key)} = ${embedded.points[point][key]}`).join(", ");
  const legends = distinct(points.map((point) => describe(point, keys)));
  const styleOf = (point) => ({
    label: describe(point, varying),
    legend: describe(point, keys),
    colour: PALETTE[legends.indexOf(describe(point, keys))],
    faint: crowded,
  });
  return new Map(points.map((point) => [point, styleOf(point)]));
}
