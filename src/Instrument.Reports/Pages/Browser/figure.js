// Draws a figure with Plotly, for the dashboard and for the report. The report inlines this file, so it imports nothing.
// Plotly reads markup in its texts. Titles, units and legends are therefore our own elements, and it is given no user's text.

/** @typedef {(name: string) => string} Palette */

/**
 * What an axis spans. Its ticks are labelled less the offset, and the note says so.
 * @typedef {{ least: number, most: number, offset: number, note: string }} Extent
 */

/** Readings are drawn one by one up to so many. */
const mostMarked = 150;

/**
 * @param {HTMLElement} frame A figure element; drawn again, it is updated in place.
 * @param {Figure} figure
 */
export function drawFigure(frame, figure) {
  /** @type {(className: string, tag?: string) => HTMLElement} */
  const part = (className, tag = "div") =>
    frame.querySelector(`:scope > .${className}`) ?? frame.appendChild(Object.assign(document.createElement(tag), { className }));
  frame.className = figure.wide ? "wide" : "half";
  frame.dataset.figure = figure.id;
  part("title", "h3").textContent = figure.title;
  const [xs, ys] = [figure.layers.flatMap(layer => layer.x), figure.layers.flatMap(layer => [...layer.y, ...layer.low ?? []])];
  const [across, up] = [extentOf(figure.x, xs), extentOf(figure.y, ys)];
  part("y-title").textContent = figure.y.title + up.note;
  part("legend").replaceChildren(...legend(figure));
  const plot = part("plot");
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", `${figure.title}: ${figure.y.title} against ${figure.x.title}`);
  part("x-title").textContent = figure.x.title + across.note;
  part("caption", "figcaption").textContent = figure.caption;

  const colour = paletteOf(part("probe"));
  const traces = figure.layers.flatMap(layer => tracesOf(layer, figure.x, colour));
  return Plotly.react(plot, traces, layoutOf(figure, colour, plot, across, up),
    { displayModeBar: false, doubleClick: false, showTips: false, showAxisDragHandles: false });
}

/** @param {Figure} figure */
function legend(figure) {
  const gap = figure.marks.filter(mark => mark.to !== null).slice(0, 1).map(mark => ({ name: mark.label, look: "Gap" }));
  return [...figure.layers, ...gap].filter(entry => entry.name)
    .map(entry => Object.assign(document.createElement("span"), { className: entry.look, textContent: entry.name }));
}

/**
 * The style sheet's colours as Plotly can read them.
 * @param {HTMLElement} probe
 * @returns {Palette}
 */
function paletteOf(probe) {
  return name => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
}

/**
 * Plotly would take a number as local time, and a text as it stands.
 * @param {Axis} axis
 * @param {number} x
 */
function along(axis, x) {
  if (!axis.period) return x;
  const shift = axis.local ? 60_000 * new Date(x).getTimezoneOffset() : 0;
  return new Date(Math.floor(x) - shift).toISOString().replace("Z", String(Math.floor(x % 1 * 1000)).padStart(3, "0"));
}

/**
 * @param {Layer} layer
 * @param {Axis} axis
 * @param {Palette} colour
 * @returns {Partial<import("plotly.js").PlotData>[]}
 */
function tracesOf(layer, axis, colour) {
  const x = layer.x.map(value => along(axis, value));
  const data = /** @type {const} */ ({ type: "scatter", x, y: layer.y, hoverinfo: "x+y" });
  /** @type {(name: string, width: number, dash?: import("plotly.js").Dash) => Partial<import("plotly.js").PlotData>} */
  const line = (name, width, dash = "solid") =>
    ({ ...data, mode: "lines", line: { color: colour(name), width, dash }, marker: { color: colour(name), size: 5 } });
  switch (layer.look) {
    case "Raw": return x.length <= mostMarked
      ? [{ ...line("raw", 1), mode: "lines+markers" }] : [line("raw", 1), { ...line("raw", 1), ...alone(x, layer.y), mode: "markers" }];
    case "Main": return [line("main", 2)];
    case "Dots": return [{ ...line("main", 1.5), mode: "lines+markers" }];
    case "Fit": return [line("ink", 1.5)];
    case "Naive": return [line("naive", 2, "dash")];
    case "Threshold": return [line("quiet", 1, "dot")];
    case "Outlier": return [{ ...data, mode: "markers", marker: { symbol: "x-thin", size: 7, line: { color: colour("bad"), width: 1.5 } } }];
    case "Bars": return [{ ...data, type: "bar", marker: { color: colour("bars") } }];
    case "Points": {
      const array = layer.y.map((y, i) => (y ?? 0) - (layer.low?.[i] ?? y ?? 0));
      return [{ ...line("main", 1), mode: "markers", error_y: { type: "data", array, color: colour("main"), thickness: 1, width: x.length > 60 ? 0 : 3 } }];
    }
    case "Band":
    case "Spread": return [{ ...line("main", 0), ...ring(x, layer), fill: "toself", fillcolor: colour(layer.look.toLowerCase()), hoverinfo: "skip" }];
  }
}

/**
 * The points with a hole on both sides, which a line would not show.
 * @param {(number | string)[]} x
 * @param {(number | null)[]} y
 */
function alone(x, y) {
  /** @type {(value: unknown, index: number) => boolean} */
  const isAlone = (_, index) => y[index] !== null && (y[index - 1] ?? null) === null && (y[index + 1] ?? null) === null;
  return { x: x.filter(isAlone), y: y.filter(isAlone) };
}

/**
 * A band's outline: out along the top and back along the bottom, once for each stretch between holes.
 * @param {(number | string)[]} x
 * @param {Layer} layer
 */
function ring(x, { y, low }) {
  /** @type {{ x: (number | string | null)[], y: (number | null)[] }} */
  const outline = { x: [], y: [] };
  for (let first = 0, end; first < y.length; first = end + 1) {
    end = y.includes(null, first) ? y.indexOf(null, first) : y.length;
    outline.x.push(...x.slice(first, end), ...x.slice(first, end).reverse(), null);
    outline.y.push(...y.slice(first, end), ...(low ?? y).slice(first, end).reverse(), null);
  }
  return outline;
}

/**
 * @param {Figure} figure
 * @param {Palette} colour
 * @param {HTMLElement} plot
 * @param {Extent} across
 * @param {Extent} up
 * @returns {Partial<import("plotly.js").Layout>}
 */
function layoutOf(figure, colour, plot, across, up) {
  const { x, y, marks } = figure;
  const labelled = marks.filter(mark => mark.to === null && mark.label).slice(-12);
  const font = { family: getComputedStyle(plot).fontFamily, size: 11, color: colour("quiet") };
  return {
    width: plot.clientWidth,
    height: plot.clientHeight,
    margin: { l: 36, r: 12, t: 6, b: 22, pad: 2 },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font,
    separators: ". ",
    showlegend: false,
    bargap: 0.08,
    dragmode: x.period ? "zoom" : false,
    hoverlabel: { bgcolor: colour("card"), bordercolor: colour("quiet"), font: { ...font, color: colour("ink") } },
    xaxis: axisOf(x, across, colour, letters => Math.max(2, Math.floor((plot.clientWidth - 60) / (6.5 * letters + 10)))),
    yaxis: axisOf(y, up, colour, () => 6),
    shapes: marks.map(mark => ({
      type: mark.to === null ? "line" : "rect",
      x0: along(x, mark.from), x1: along(x, mark.to ?? mark.from), yref: "paper", y0: 0, y1: 1,
      layer: "below",
      fillcolor: colour("gap"),
      line: mark.to === null ? { color: colour("ink"), width: 1, dash: "dash" } : { color: colour("gap"), width: 1 },
    })),
    annotations: labelled.map((mark, row) => ({
      text: mark.label.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
      x: x.log ? Math.log10(mark.from) : along(x, mark.from), yref: "paper", y: 1, yanchor: "top", yshift: -15 * (row % 4),
      xanchor: x.log ? "right" : "left",
      showarrow: false,
      bgcolor: colour("card"),
      xshift: x.log ? -2 : 2,
      font: { ...font, color: colour("ink") },
    })),
  };
}

/**
 * Values that differ only in their last digits, as an oscillator's do, would need labels longer than the plot has room for.
 * @param {Axis} axis
 * @param {(number | null)[]} values
 * @returns {Extent}
 */
function extentOf(axis, values) {
  const known = values.filter(value => value !== null).filter(value => !axis.log || value > 0);
  const [least, most] = [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
  if (axis.period || axis.log || !(most > least && Math.abs(most) > 1e5 * (most - least))) return { least, most, offset: 0, note: "" };
  const round = 10 ** Math.ceil(Math.log10(most - least) + 0.5);
  const offset = Number((Math.round(least / round) * round).toPrecision(15));
  return { least, most, offset, note: `, ${offset > 0 ? "less" : "plus"} ${Math.abs(offset)}` };
}

/**
 * @param {Axis} axis
 * @param {Extent} extent
 * @param {Palette} colour
 * @param {(letters: number) => number} room For how many labels of this length.
 * @returns {Partial<import("plotly.js").LayoutAxis>}
 */
function axisOf(axis, extent, colour, room) {
  const plain = { automargin: true, fixedrange: !axis.period, gridcolor: colour("grid"), zeroline: false, tickangle: 0 };
  if (axis.period) return { ...plain, type: "date", nticks: Math.max(3, room(12)), range: axis.period.map(end => along(axis, end)) };
  const type = axis.log ? "log" : "linear";
  if (!(extent.most > extent.least)) return { ...plain, type, nticks: 3, exponentformat: "e" };

  // The finest ticks that do not touch; or, if those are fewer than two, the ends of the next finer.
  const choices = axis.log && extent.most > 10 * extent.least ? decades(extent) : evenSteps(extent, Boolean(axis.log));
  const fitting = choices.findIndex(({ ticks, parts }) => parts <= Math.min(9, room(Math.max(...ticks.map(tick => tick.text.length)))));
  const chosen = fitting < 0 ? choices.length - 1 : fitting;
  const finer = (choices.slice(0, chosen + 1).reverse().find(({ ticks }) => ticks.length > 1) ?? choices[0]).ticks;
  const ticks = finer === choices[chosen].ticks ? finer : finer.filter((_, index) => index === 0 || index === finer.length - 1);
  return { ...plain, type, hoverformat: extent.offset ? ".15~g" : ".7~g", tickvals: ticks.map(tick => tick.value), ticktext: ticks.map(tick => tick.text) };
}

/**
 * Choices of ticks, the finest first. The axis is so many parts as long as their least distance.
 * @typedef {{ parts: number, ticks: { value: number, text: string }[] }[]} TickChoices
 */

/**
 * @param {Extent} extent
 * @param {boolean} isLog
 * @returns {TickChoices}
 */
function evenSteps({ least, most, offset }, isLog) {
  const power = Math.floor(Math.log10(most - least)) - 1;
  const size = Math.max(Math.abs(least - offset), Math.abs(most - offset));
  return [1, 2, 5, 10, 20, 50].map(factor => {
    const step = factor * 10 ** power;
    const first = Math.ceil((least - offset) / step);
    const decimals = Math.min(20, Math.max(0, -power - (factor >= 10 ? 1 : 0)));
    const ticks = Array.from({ length: Math.max(0, Math.floor((most - offset) / step) - first + 1) }, (_, index) => (first + index) * step).map(value => ({
      value: value + offset,
      text: (value === 0 ? "0" : size < 1e-3 || size >= 1e7 ? Number(value.toPrecision(12)).toExponential() : value.toFixed(decimals)).replaceAll("-", "−"),
    }));
    return { ticks, parts: isLog ? Math.log(most / least) * most / step : (most - least) / step };
  });
}

/**
 * Ticks in Unicode: Plotly sets its own superscripts with inline styles, which the page's policy forbids.
 * @param {Extent} extent
 * @returns {TickChoices}
 */
function decades({ least, most }) {
  const span = Math.log10(most / least);
  const kinds = [{ factors: [1, 2, 5], distance: 0.3 }, { factors: [1, 3], distance: 0.47 }, ...[1, 2, 3, 5, 10].map(distance => ({ factors: [1], distance }))];
  return kinds.map(({ factors, distance }) => {
    const ticks = [];
    for (let power = Math.floor(Math.log10(least)); power <= Math.log10(most) + 0.02; power++) {
      const exponent = [...String(power)].map(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");
      for (const factor of power % Math.ceil(distance) === 0 ? factors : []) {
        const value = Number(`${factor}e${power}`);
        ticks.push({ value, text: least >= 1e-3 && most < 1e4 ? String(value) : `${factor > 1 ? `${factor}×` : ""}10${exponent}` });
      }
    }
    return { parts: span / distance, ticks: ticks.filter(tick => tick.value >= 0.97 * least && tick.value <= 1.03 * most) };
  });
}
