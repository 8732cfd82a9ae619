// Edits that change several keys at once, so that the problem still says one thing.

import { casesOf } from "./choices.js";
import { round } from "./first_values.js";
import { freshName, listed, tableOf } from "./reading.js";
import { getAt, setAt } from "./store.js";
import { kindOf } from "./vocabulary.js";

const BY_RISE = ["parabola", "circle", "ellipse", "catenary", "pointed"];
const BY_POINTS = ["polyline", "spline"];
// The half load weighs half so many first point loads, which is enough to part the thrust line plainly from the axis.
const HALF_LOAD = 4;
// A pointed arch must rise more than half its span.
const POINTED = 0.6;
// Enough digits to hide the rounding of a sum.
const DIGITS = 12;

// Sets a value, and takes away what said the same in another way, or cannot stay without it.
export function withValue(problem, path, value, facts) {
  setAt(problem, path, value);
  const [table, key, holder] = [tableOf(path), path.at(-1), getAt(problem, path.slice(0, -1))];
  const drop = (...keys) => {
    for (const each of keys) delete holder[each];
  };
  if (value === undefined) {
    if (path.length === 1 && key === "masonry") drop("backfill");
    if (path.length === 1 && key === "tie" && String(problem.arch.supports) === "pin,roller")
      delete problem.arch.supports;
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

// The parabola through three points, as one Bézier segment.
const segmentsThrough = (from, middle, to) => [
  [from, middle.map((each, axis) => round(2 * each - (from[axis] + to[axis]) / 2, DIGITS)), to],
];

function reshapeMember(problem, path, shape, facts) {
  const { points, radii, segments, rise = facts.rise, ...kept } = getAt(problem, path);
  const [from, to] = listed(kept.ends).map((name) => getAt(facts, ["joints", name]) ?? [0, 0]);
  const [aside, up] = from[0] === to[0] ? [rise, 0] : [0, rise];
  const middle = [(from[0] + to[0]) / 2 + aside, (from[1] + to[1]) / 2 + up];
  let keys = shape === "straight" ? {} : { rise: riseFor(shape, Math.abs(to[0] - from[0]), rise) };
  if (BY_POINTS.includes(shape)) keys = { points: points ?? [middle] };
  if (shape === "bezier") keys = { segments: segmentsThrough(from, middle, to) };
  // Joints that lie on the member stay on it.
  for (const [name, place] of Object.entries(facts.riders?.[path[1]] ?? {})) setAt(problem, ["joints", name], place);
  setAt(problem, path, { ...kept, shape, ...keys });
}

// Uneven banks stay as they are, where the shape can stand on them.
function keysOfShape(old, shape, facts) {
  const { span = facts.span, rise = facts.conditions?.rise || facts.rise } = old;
  const level = [
    [0, 0],
    [span / 4, 0.75 * rise],
    [span / 2, rise],
    [0.75 * span, 0.75 * rise],
    [span, 0],
  ];
  const isCurved = facts.axis && facts.conditions?.rise !== 0;
  const axis = isCurved ? facts.axis : level;
  const [from, , middle, , to] = axis;
  if (BY_POINTS.includes(shape)) return { points: BY_POINTS.includes(old.shape) ? old.points : axis };
  if (shape === "bezier") return { segments: segmentsThrough(from, middle, to) };
  if (isCurved && !old.span && ["funicular", "best"].includes(shape)) return { points: [from, to], rise };
  if (isCurved && !old.span && ["parabola", "circle"].includes(shape)) return { points: [from, middle, to] };
  return { span, rise: riseFor(shape, span, rise) };
}

export function reshaped(problem, path, shape, facts) {
  const old = getAt(problem, path);
  if (path[0] === "rings") return Object.assign(old, { shape, radii: undefined });
  if (path[0] === "members") return reshapeMember(problem, path, shape, facts);
  const { supports, hinges, oculus } = old;
  setAt(problem, path, {
    shape,
    ...keysOfShape(old, shape, facts),
    oculus,
    ...(shape === "best" ? { hinges: ["crown"] } : { supports, hinges }),
  });
}

// The found form as an arch hinged at midspan, with a new case that loads its left half.
export function asArch({ form, loads = [], ...rest }, { as_arch: shape, span, force }) {
  const cases = casesOf({ form, loads });
  const shaping = cases.length === 1 ? { case: cases[0] } : { loads: structuredClone(loads) };
  const middle = shape.points ? (shape.points[0][0] + shape.points[1][0]) / 2 : shape.span / 2;
  const half = {
    type: "distributed",
    name: "half load",
    case: cases.includes("live") ? freshName(cases, "live") : "live",
    end: middle,
    down: round((HALF_LOAD * force) / span),
  };
  return { ...rest, arch: { shape: "funicular", ...shape, ...shaping, hinges: [middle] }, loads: [...loads, half] };
}
