// Edits that change several keys at once, so that the problem still says one thing.

import { round } from "./first_values.js";
import { casesOf, freshName, listed, tableOf } from "./reading.js";
import { getAt, kindOf, setAt } from "./store.js";

const BY_RISE = ["parabola", "circle", "ellipse", "catenary", "pointed"];
const BY_POINTS = ["polyline", "spline"];
// The half load weighs half so many first point loads, which is enough to part the thrust line plainly from the axis.
const HALF_LOAD = 4;
// A pointed arch must rise more than half its span.
const POINTED = 0.6;

// Sets a value, and takes away what said the same in another way, or cannot stay without it.
export function withValue(problem, path, value, facts) {
  setAt(problem, path, value);
  const [table, key, holder] = [tableOf(path), path.at(-1), getAt(problem, path.slice(0, -1))];
  const drop = (...keys) => keys.forEach((each) => delete holder[each]);
  if (value === undefined) {
    if (path.length === 1 && key === "masonry") drop("backfill");
    if (path.length === 1 && key === "tie" && String(problem.arch.supports) === "pin,roller") delete problem.arch.supports;
    if (table === "combinations" && !Object.keys(holder).length) delete problem.combinations;
    return;
  }
  if (table === "loads" && ["force", "angle"].includes(key)) drop("down", "right");
  if (table === "loads" && ["down", "right"].includes(key)) drop("force", "angle");
  if (table === "members" && ["rise", "points"].includes(key)) drop(key === "rise" ? "points" : "rise");
  if (table !== kindOf(problem)) return;
  const simple = BY_RISE.includes(holder.shape);
  if (key === "points") drop("span", ...(simple ? ["rise"] : []));
  if (holder.points && (key === "span" || (simple && key === "rise"))) {
    drop("points");
    if (simple) Object.assign(holder, { span: facts.span, rise: facts.rise, ...holder });
  }
}

const riseFor = (shape, span, rise) => (shape === "pointed" && rise < span / 2 ? round(POINTED * span) : rise);

export function reshaped(problem, path, shape, facts) {
  const old = getAt(problem, path);
  if (path[0] === "rings") return Object.assign(old, { shape, radii: undefined });
  if (path[0] === "members") {
    const { points, radii, segments, rise = facts.rise, ...kept } = old;
    const [from, to] = listed(old.ends).map((name) => getAt(facts, ["joints", name]) ?? [0, 0]);
    const through = points ?? [[(from[0] + to[0]) / 2, (from[1] + to[1]) / 2 + rise]];
    const keys = BY_POINTS.includes(shape) ? { points: through } : { rise: riseFor(shape, Math.abs(to[0] - from[0]), rise) };
    // Joints that lie on the member stay on it.
    for (const [name, place] of Object.entries(facts.riders?.[path[1]] ?? {})) setAt(problem, ["joints", name], place);
    return setAt(problem, path, { ...kept, shape, ...(shape === "straight" ? {} : keys) });
  }
  const { supports, hinges, oculus, points, span = facts.span, rise = facts.rise } = old;
  const through = points?.length > 2 ? points : [[0, 0], [span / 4, 0.75 * rise], [span / 2, rise], [0.75 * span, 0.75 * rise], [span, 0]];
  let keys = BY_POINTS.includes(shape) ? { points: through } : { span, rise: riseFor(shape, span, rise) };
  // Uneven banks stay as they are, where the shape can stand on them.
  if (points && path[0] === "arch" && ["funicular", "best"].includes(shape)) keys = { points: [points[0], points.at(-1)], rise };
  setAt(problem, path, { shape, ...keys, oculus, ...(shape === "best" ? { hinges: ["crown"] } : { supports, hinges }) });
}

// The found form as an arch hinged at midspan, with a new case that loads its left half.
export function asArch({ form, loads = [], ...rest }, { as_arch: shape, span, force }) {
  const cases = casesOf({ loads });
  const shaping = cases.length === 1 ? { case: cases[0] } : { loads: structuredClone(loads) };
  const middle = shape.points ? (shape.points[0][0] + shape.points[1][0]) / 2 : shape.span / 2;
  const half = { type: "distributed", name: "half load", case: cases.includes("live") ? freshName(cases, "live") : "live", end: middle, down: round((HALF_LOAD * force) / span) };
  return { ...rest, arch: { shape: "funicular", ...shape, ...shaping, hinges: [middle] }, loads: [...loads, half] };
}
