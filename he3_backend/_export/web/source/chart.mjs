// Draws with BokehJS. All its callers' numbers are in SI units.
//
// A picture has the axes `x` and `y`, each with a title, a unit, and perhaps a range and `isLog`.
// It has `lines`, each with a name, its values `x` and `y`, and perhaps `isGuide` or `hasDots`.
// It may have `labels`, each with a text and a place.

import { byId, element } from "./basics.mjs";
import { fromSI, heading, toSI } from "./units.mjs";

const COLOURS = ["#0b62a4", "#c2402a", "#1f7a4d", "#7a4bb0", "#8a5a2b"];
const GUIDE_COLOUR = "#9aa7b3";
const INK = "#22303c";

Bokeh.set_log_level("error");

/** A logarithmic axis has no place for degC or barg. */
const scaleOf = (axis) => (axis.isLog && axis.unit.zero === 0 ? "log" : "linear");

function emptyFigure({ x, y }) {
  const shown = (axis) => axis.range?.map((end) => fromSI(end, axis.unit));
  const figure = Bokeh.Plotting.figure({
    x_axis_label: heading(x.title, x.unit),
    y_axis_label: heading(y.title, y.unit),
    x_axis_type: scaleOf(x),
    y_axis_type: scaleOf(y),
    ...(x.range ? { x_range: shown(x), y_range: shown(y) } : {}),
    sizing_mode: "stretch_both",
    tools: "box_zoom,reset,save",
    toolbar_location: "above",
  });
  figure.toolbar.setv({ logo: null, active_drag: null }); // so that a finger scrolls the page
  for (const axis of [...figure.xaxes, ...figure.yaxes]) {
    axis.setv({ axis_label_text_font_style: "normal", axis_label_text_color: INK });
    if (axis.formatter instanceof Bokeh.BasicTickFormatter)
      axis.formatter.setv({ power_limit_high: 8, power_limit_low: -5 });
  }
  return figure;
}

/** One place on the page. While its picture stays the same it keeps the figure, and so the user's zoom. */
export class Chart {
  #id;
  #drawn = "";
  #view;
  #mark;
  #markLabel;

  /** `onClick` takes the two coordinates. */
  constructor(id, onClick) {
    this.#id = id;
    this.onClick = onClick;
  }

  clear() {
    this.#view?.then((view) => view.remove());
    this.#view = undefined;
    this.#drawn = "";
    byId(this.#id).replaceChildren();
  }

  /** `mark` is a point's two coordinates, if there is one. */
  show(picture, mark) {
    const description = JSON.stringify(picture);
    if (description !== this.#drawn) this.#draw(picture);
    this.#drawn = description;
    this.#mark.data = {
      x: mark ? [fromSI(mark[0], picture.x.unit)] : [],
      y: mark ? [fromSI(mark[1], picture.y.unit)] : [],
    };
    this.#markLabel.hidden = !mark;
  }

  #draw(picture) {
    this.clear();
    const { x, y, lines, labels = [] } = picture;
    const figure = emptyFigure(picture);
    const named = [...new Set(lines.filter((line) => !line.isGuide).map((line) => line.name))];
    const colourOf = (line) => (line.isGuide ? GUIDE_COLOUR : COLOURS[named.indexOf(line.name) % COLOURS.length]);
    const along = (axis, values) => values.map((value) => fromSI(value, axis.unit));
    for (const line of lines) {
      figure.line(along(x, line.x), along(y, line.y), { line_color: colourOf(line), line_width: line.isGuide ? 1 : 2 });
      if (line.hasDots) figure.scatter(along(x, line.x), along(y, line.y), { color: colourOf(line), size: 5 });
    }
    for (const label of labels) {
      const look = { text_font_size: "11px", text_color: INK, text_align: "center", text_baseline: "middle" };
      figure.text(along(x, [label.x]), along(y, [label.y]), [label.text], look);
    }
    this.#mark = new Bokeh.ColumnDataSource({ data: { x: [], y: [] } });
    const dot = { size: 11, fill_color: "#f5b400", line_color: INK, line_width: 1.5 };
    figure.scatter({ x: { field: "x" }, y: { field: "y" }, source: this.#mark, ...dot });
    if (this.onClick) {
      const isInside = (value, range) => value >= range.min && value <= range.max;
      const execute = (tap) => {
        if (isInside(tap.x, figure.x_range) && isInside(tap.y, figure.y_range))
          this.onClick(toSI(tap.x, x.unit), toSI(tap.y, y.unit));
      };
      figure.js_event_callbacks = { tap: [{ execute }] };
    }

    const isDrawn = (line) => line.x.some((value, i) => Number.isFinite(value + line.y[i]));
    const keys = new Map(lines.filter(isDrawn).map((line) => [line.name, colourOf(line)]));
    const key = ([name, colour]) => element("li", {}, element("i", { style: `background: ${colour}` }), name);
    this.#markLabel = element("li", {}, element("i", { className: "dot" }), "this state");
    const canvas = element("div", { className: "canvas" });
    byId(this.#id).append(canvas, element("ul", { className: "legend" }, ...[...keys].map(key), this.#markLabel));
    this.#view = Bokeh.Plotting.show(figure, canvas);
  }
}
