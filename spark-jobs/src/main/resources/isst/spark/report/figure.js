// A chart with its caption and controls, which follows the page's width and can be saved.

const liveFigures = new Map();
const resizes = new ResizeObserver((entries) =>
  entries.forEach(({ target }) => liveFigures.get(target).followWidth()),
);

class Figure {
  /** `aspect` is the plot's height, without legend or labels, over the figure's width. */
  constructor(title, aspect = 0.5) {
    this.title = title;
    this.aspect = aspect;
    this.area = element("div", { className: "chart", role: "img", ariaLabel: title });
    this.controls = controls();
    this.footnote = quiet("");
    const save = element("button", { type: "button", onclick: () => this.save() }, "Save PNG");
    const caption = element("figcaption", {}, title, save);
    this.node = element("figure", {}, caption, this.controls, this.area, this.footnote);
    liveFigures.set(this.area, this);
    resizes.observe(this.area);
  }

  /** `optionFor` makes the chart for a size. `state` says what the controls have chosen. */
  show(optionFor, state = "") {
    Object.assign(this, { optionFor, state });
    if (this.chart) this.draw();
  }

  followWidth() {
    const width = this.area.clientWidth;
    if (width === 0 || width === this.size?.width) return;
    this.size = { width, height: Math.max(215, Math.round(width * this.aspect)) };
    // Drawing changes the layout, which an observer's own callback must not do.
    setTimeout(() => this.area.isConnected && this.draw());
  }

  draw() {
    const option = this.optionFor(this.size);
    const { top, bottom } = option.grid[0];
    const canvasSize = { width: this.size.width, height: top + this.size.height + bottom };
    this.chart ??= echarts.init(this.area, null, { ...canvasSize, devicePixelRatio: Math.max(2, devicePixelRatio) });
    this.chart.setOption(option, { notMerge: true });
    if (this.chart.getWidth() !== canvasSize.width || this.chart.getHeight() !== canvasSize.height) {
      this.chart.resize(canvasSize);
    }
  }

  save() {
    const [scale, headroom] = [3, 26];
    const picture = this.chart.renderToCanvas({ pixelRatio: scale });
    const canvas = element("canvas", { width: picture.width, height: picture.height + headroom * scale });
    const context = canvas.getContext("2d");
    const title = [this.title, this.state].filter(Boolean).join(", ");
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(picture, 0, headroom * scale);
    context.fillStyle = INK;
    context.font = `bold ${13 * scale}px ${FONT.fontFamily}`;
    context.fillText(title, 6 * scale, 18 * scale, canvas.width - 12 * scale);
    const name = `${manifest.name} ${title}`.replace(/[^\p{L}\p{N}.]+/gu, "-").slice(0, 120);
    element("a", { href: canvas.toDataURL(), download: `${name}.png` }).click();
  }
}

/** Replaces a node's content, and frees the charts that were in it. */
function refill(node, ...content) {
  for (const area of node.querySelectorAll(".chart")) {
    resizes.unobserve(area);
    liveFigures.get(area).chart?.dispose();
    liveFigures.delete(area);
  }
  node.replaceChildren(...content.flat().filter(Boolean));
}
