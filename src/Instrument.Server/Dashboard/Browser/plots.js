// Keeps a set of figures on the page, through new data, a new size and a new theme.

import { drawFigure } from "./figure.js";
import { address } from "./service.js";

/** @type {Promise<unknown> | null} */
let loading = null;

/** @type {Map<HTMLElement, Figure[]>} */
const shown = new Map();

/** The overview does without Plotly, which is most of the dashboard's weight. */
function loadPlotly() {
  return loading ??= new Promise((loaded, failed) => {
    const script = Object.assign(document.createElement("script"), { src: address("dashboard/plotly.js") });
    script.addEventListener("load", loaded);
    script.addEventListener("error", () => {
      loading = null;
      failed(new Error("The plots could not be loaded."));
    });
    document.head.append(script);
  });
}

/**
 * @param {HTMLElement} container
 * @param {Figure[]} figures
 */
export async function showFigures(container, figures) {
  shown.set(container, figures);
  if (figures.length > 0) await loadPlotly();
  if (shown.get(container) !== figures) return;
  while (container.children.length > figures.length) {
    const plot = container.lastElementChild?.querySelector(".js-plotly-plot");
    if (plot instanceof HTMLElement) Plotly.purge(plot);
    container.lastElementChild?.remove();
  }

  // Every frame takes its place before any is measured.
  const frames = figures.map((figure, index) => Object.assign(
    /** @type {HTMLElement} */ (container.children[index] ?? container.appendChild(document.createElement("figure"))),
      { className: figure.wide ? "wide" : "half" }));
  await Promise.all(frames.map((frame, index) => drawFigure(frame, figures[index])));
}

export function redrawFigures() {
  for (const [container, figures] of shown) {
    if (container.clientWidth > 0) void showFigures(container, figures);
  }
}

let resizing = 0;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(redrawFigures, 150);
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redrawFigures);
