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

/**
 * Maps each of the chosen sweep points to its colour and legend entry. With more points than the
 * palette has colours, colour follows one key alone: the one with the fewest values.
 */
function viewOf(points) {
  const valueCount = (key) => distinct(points.map((point) => embedded.points[point][key])).length;
  const varying = [...sweptKeys.keys()].filter((key) => valueCount(key) > 1);
  const crowded = points.length > PALETTE.length;
  const keys = crowded ? [...varying].sort((a, b) => valueCount(a) - valueCount(b)).slice(0, 1) : varying;
  const lastWords = sweptKeys.map((key) => key.split(".").pop());
  const names = distinct(lastWords).length === sweptKeys.length ? lastWords : sweptKeys;
  const describe = (point, some) => some.map((key) => sweptLabel(names[key], embedded.points[point][key])).join(", ");
  const groups = distinct(points.map((point) => describe(point, keys)));
  const styleOf = (point) => {
    const rank = groups.indexOf(describe(point, keys));
    const listed = groups.length <= MAX_LEGEND_ENTRIES || rank === 0 || rank === groups.length - 1;
    return {
      label: describe(point, varying),
      legend: listed ? groups[rank] : "",
      colour: colourOf(rank, groups.length),
      crowded,
      opacity: Math.min(1, Math.max(0.4, 20 / points.length)),
    };
  };
  return new Map(points.map((point) => [point, styleOf(point)]));
}
