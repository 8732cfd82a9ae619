// When a span changes, what stands along it keeps its share of the way from A to B.

import { kindOf } from "./store.js";
import { metres, unitsOf } from "./vocabulary.js";

// Enough digits to keep a symmetric pair symmetric, and few enough to hide the rounding of the product.
const DIGITS = 12;

// A number, or a text such as "2500 mm". Anything else, such as "crown", is no x.
function lengthOf(value, problem) {
  if (typeof value === "number") return value;
  const [, amount, unit] = (typeof value === "string" && value.match(/^\s*(-?[\d.]+)\s*([a-z]+)\s*$/)) || [];
  return (amount * metres[unit]) / metres[unitsOf(problem).length];
}

// An axis through many points keeps its inner points when an end moves, and so its loads stay too.
function endsOf(problem) {
  const { span, points, shape } = problem[kindOf(problem)];
  if (["polyline", "spline"].includes(shape)) return null;
  const ends = (Array.isArray(points) ? [points[0]?.[0], points.at(-1)?.[0]] : [0, span]).map((x) => lengthOf(x, problem));
  return ends[1] > ends[0] ? ends : null;
}

export function carry(before, problem) {
  const kind = kindOf(problem);
  const [from, to] = [endsOf(before), endsOf(problem)];
  const sameUnit = unitsOf(before).length === unitsOf(problem).length;
  if (!from || !to || !sameUnit || String(from) === String(to)) return;
  const moved = (place) => {
    if (Array.isArray(place)) return place.map(moved);
    const share = (lengthOf(place, before) - from[0]) / (from[1] - from[0]);
    if (share === 0 || share === 1) return to[share];
    return Number.isFinite(share) ? Number((to[0] + share * (to[1] - to[0])).toPrecision(DIGITS)) : place;
  };
  const move = (table, ...keys) => keys.filter((key) => table?.[key] !== undefined).forEach((key) => (table[key] = moved(table[key])));
  const own = problem[kind];
  for (const part of [problem.loads, own.loads, problem.section?.parts].flatMap((list) => list ?? [])) move(part, "at", "start", "end");
  move(problem, "stations");
  move(own, "hinges");
  move(problem.girder, "hinges");
  move(problem.tie, "at");
  if (Array.isArray(own.through)) move(own.through, 0);
}
