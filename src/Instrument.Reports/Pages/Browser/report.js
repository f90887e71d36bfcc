// Draws a report's figures from the data that each one holds.

import { drawFigure } from "./figure.js";

const waiting = [...document.querySelectorAll("figure")];

function drawNext() {
  const frame = waiting.shift();
  if (frame) void drawFigure(frame, JSON.parse(frame.querySelector("script")?.textContent ?? ""));
  return frame !== undefined;
}

// One at a time, so that a long report can be read meanwhile; but all of them before it is printed.
function drawInTurn() {
  if (drawNext()) setTimeout(drawInTurn);
}

addEventListener("beforeprint", () => {
  while (drawNext());
});
drawInTurn();
