// Pointing at the drawing: a string or a bar lights its ray and the reverse, and the axis tells its forces.

import { byId, nearest, onSheet, svgElement } from "./dom.js";

const marker = svgElement("circle", { class: "probe", r: 5 });
// Rays nearer to each other than the first lie on one another; of those, so many as the second are named.
const TOGETHER = 0.1;
const MOST_NAMED = 6;

const pairOf = (line) => [...line.classList].find((name) => /^k\d+$/.test(name));

function distanceTo(line, event) {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(line.getScreenCTM().inverse());
  const [x1, y1, x2, y2] = ["x1", "y1", "x2", "y2"].map((name) => Number(line.getAttribute(name)));
  const share = ((at.x - x1) * (x2 - x1) + (at.y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
  const along = Math.min(Math.max(share, 0), 1);
  return Math.hypot(at.x - x1 - along * (x2 - x1), at.y - y1 - along * (y2 - y1));
}

// In a truss's force diagram several rays often lie along one line, and the pointer is on them all.
function pairsUnder(event) {
  const lines = [...document.querySelectorAll("#drawing line:is(.string, .bar, .ray)")];
  const distances = new Map(lines.map((line) => [line, distanceTo(line, event)]));
  const first = nearest(lines, (line) => distances.get(line), 7);
  if (!first) return [];
  if (!first.matches(".ray")) return [pairOf(first)];
  const together = lines.filter(
    (line) => line.matches(".ray") && distances.get(line) < distances.get(first) + TOGETHER,
  );
  return [...new Set(together.map(pairOf))].slice(0, MOST_NAMED);
}

// A copy goes on top, since a strut's core or another ray may cover the line itself.
function light(line) {
  const copy = line.cloneNode();
  copy.setAttribute("class", "lit");
  line.closest(".panel").append(copy);
}

export function unpoint() {
  for (const line of document.querySelectorAll(".lit")) line.remove();
  marker.remove();
  byId("tip").hidden = true;
}

export function point(event, { probes = [], forces = {} }) {
  unpoint();
  const lines = [];
  for (const pair of pairsUnder(event)) {
    for (const each of document.querySelectorAll(`#drawing .${pair}`)) light(each);
    if (forces[pair]) lines.push(forces[pair]);
  }
  const at = onSheet(event);
  const probe = nearest(probes, ([x, y]) => Math.hypot(x - at.x, y - at.y), 12);
  if (probe) {
    marker.setAttribute("cx", probe[0]);
    marker.setAttribute("cy", probe[1]);
    byId("handles").prepend(marker);
    lines.push(...probe[2]);
  }
  const tip = Object.assign(byId("tip"), { textContent: lines.join("\n"), hidden: !lines.length });
  tip.style.left = `${Math.min(event.clientX + 16, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 8)}px`;
}
