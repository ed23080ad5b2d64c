// Folds the summaries of a plan, and draws its links between the bars that are in view.
"use strict";

const SVG = "http://www.w3.org/2000/svg";
const MOST_ARROWS = 1500;
const ELBOW = 5; // pixels that an arrow keeps from a bar before it turns

// A row is hidden if any summary over it is folded.
function fold(rows) {
  let folded = Infinity;
  for (const row of rows) {
    const level = Number(row.dataset.level);
    row.hidden = level > folded;
    if (!row.hidden) folded = row.querySelector("[aria-expanded=false]") ? level : Infinity;
  }
}

// From the start or the finish of one bar to that of another, with a head that points at it.
function arrow(from, to, kind) {
  const [out, into] = [kind[0] === "F" ? 1 : -1, kind[1] === "S" ? 1 : -1];
  const [x, y] = [out > 0 ? from.right : from.left, (from.top + from.bottom) / 2];
  const [endX, endY] = [into > 0 ? to.left : to.right, (to.top + to.bottom) / 2];
  const down = Math.sign(endY - y);
  if (kind === "FS" && endX >= x - 1) {
    const edge = down > 0 ? to.top : to.bottom;
    return `M${x} ${y}H${endX + 2}V${edge}m-2.5 ${-3 * down}l2.5 ${3 * down}l2.5 ${-3 * down}`;
  }
  const turn = `H${x + out * ELBOW}V${endY - down * 9}H${endX - into * ELBOW}V${endY}H${endX}`;
  return `M${x} ${y}${turn}m${-3 * into} -2.5l${3 * into} 2.5l${-3 * into} 2.5`;
}

function link(sheet, rows, path) {
  const linked = rows.filter((row) => !row.hidden && row.dataset.links);
  const links = linked.flatMap((row) => row.dataset.links.split(" ").map((each) => [rows[parseInt(each)], row, each.slice(-2)]));
  const shown = links.filter(([source]) => !source.hidden);
  const box = (row) => row.querySelector(".bar").getBoundingClientRect();
  const arrows = shown.length > MOST_ARROWS ? [] : shown.map(([source, row, kind]) => arrow(box(source), box(row), kind));
  const { left, top } = sheet.getBoundingClientRect();
  path.setAttribute("transform", `translate(${-left} ${-top})`);
  path.setAttribute("d", arrows.join(""));
}

for (const sheet of document.querySelectorAll(".outline .sheet")) {
  const rows = [...sheet.querySelectorAll("tbody tr")];
  const path = sheet.appendChild(document.createElementNS(SVG, "svg")).appendChild(document.createElementNS(SVG, "path"));
  sheet.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (!button) return;
    button.ariaExpanded = String(button.ariaExpanded === "false");
    fold(rows);
  });
  new ResizeObserver(() => link(sheet, rows, path)).observe(sheet);
}
