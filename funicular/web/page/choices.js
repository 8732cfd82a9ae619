// Of all that the schema allows, what can work in the problem as it stands; and a sound first value for each.
// Python still judges every problem. A key that a problem already has is always shown.

import { getAt, kindOf, setAt } from "./store.js";
import { conditions, fromSI, tables } from "./vocabulary.js";

const BY_RISE = ["parabola", "circle", "ellipse", "catenary", "pointed"];
const BY_POINTS = ["polyline", "spline"];
const RESTRAINTS = { pin: 2, fixed: 3, roller: 1, free: 0 };
// A rigid body in the plane needs so many restraints, and each hinge one more.
const FREEDOMS = 3;
// First values, in newtons and metres: steel, and stone and earth in a strip one metre wide.
const STEEL = { E: 210e9, alpha: 12e-6 };
const [STONE, EARTH] = [22e3, 18e3];
// A first rib is a square so many times thinner than the span, and a first ring is so many times thinner.
const [SLENDER_RIB, SLENDER_RING] = [80, 12];
// The half load weighs half so many first point loads, which is enough to part the thrust line plainly from the axis.
const HALF_LOAD = 4;
// A pointed arch must rise more than half its span.
const POINTED = 0.6;
const USUAL = {
  "": ["title", "stations"],
  arch: ["span", "rise", "hinges"],
  dome: ["span", "rise", "oculus"],
  cable: ["span", "points"],
  form: ["span", "points"],
  forces: ["pole"],
  blocks: ["weight", "friction", "strength"],
  structure: ["bars", "cables", "supports", "EA"],
  members: ["name", "shape", "hinges", "stations"],
  loads: ["on", "start", "end", "down", "right", "case"],
  section: ["E", "I", "A"],
  tie: ["EA", "at"],
  girder: ["hinges"],
  masonry: ["friction", "strength"],
  backfill: ["spread", "passive"],
  stability: ["imperfection"],
  find: ["x", "y", "forces", "equal", "least"],
  moving: ["axles", "lane", "on"],
  axles: ["offset"],
  parts: ["start", "end"],
  piers: ["courses"],
  bars: ["EA"],
  cables: ["EA", "prestress"],
  units: ["length", "force"],
  drawing: ["theme"],
};

const round = (value, digits = 2) => Number(value.toPrecision(digits));
const tableOf = (path) => path.slice(0, -1).findLast((key) => typeof key === "string") ?? "";
const listed = (value) => (Array.isArray(value) ? value : []);
const hasLoad = (problem, ...types) => listed(problem.loads).some((load) => types.includes(load.type));
const isBare = (problem) => kindOf(problem) === "cable" && !problem.girder;
const barsOf = ({ structure }) => [...listed(structure.bars), ...listed(structure.cables)];

export const isUsual = (problem, path) => {
  const givenByPoints = ["span", "rise"].includes(path.at(-1)) && getAt(problem, path.slice(0, -1))?.points;
  return !givenByPoints && USUAL[tableOf(path)]?.includes(path.at(-1));
};

export function freshName(taken, stem) {
  let number = taken.length + 1;
  while (taken.includes(`${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}

// A name may itself hold a hyphen, so every hyphen is tried.
export function barEnds(problem, bar) {
  const isJoint = (name) => Object.hasOwn(problem.joints ?? {}, name);
  const ways = typeof bar === "string" ? [...bar.matchAll(/-/g)].map(({ index }) => [bar.slice(0, index).trim(), bar.slice(index + 1).trim()]) : [bar.ends ?? bar];
  return ways.find((ends) => Array.isArray(ends) && ends.length === 2 && ends.every(isJoint))?.map(String);
}

export function casesOf(problem) {
  const cases = listed(problem.loads).map((load) => (load.case ?? "dead").toLowerCase());
  if (problem.masonry || problem.blocks) cases.unshift("dead");
  if (problem.masonry && problem.moving) cases.push("live");
  return [...new Set(cases)];
}

export function conditionsOf(problem) {
  const kind = kindOf(problem);
  if (problem[kind].shape !== "funicular") return conditions[kind] ?? [];
  return kind === "dome" ? ["rise", "thrust"] : conditions.form;
}

function isOfferedOnLoad(problem, load, key) {
  const kind = kindOf(problem);
  if (kind === "dome") return ["name", "at", "down", "per", "start", "end"].includes(key);
  if (key === "on") return load.type !== "settlement" && (kind === "structure" || Boolean(problem.girder));
  if (key === "y") return ["forces", "blocks", "structure"].includes(kind);
  return !(problem.backfill && ["right", "pressure", "force", "angle"].includes(key));
}

export function isOffered(problem, path) {
  const [kind, table, key] = [kindOf(problem), tableOf(path), path.at(-1)];
  const holder = getAt(problem, path.slice(0, -1)) ?? {};
  if (["file", "sheet", "layer"].includes(key)) return false;
  if (table === "loads") return isOfferedOnLoad(problem, holder, key);
  if (table === "masonry") return kind !== "dome" ? !(key === "face" && problem.backfill) : ["thickness", "weight", "blocks"].includes(key);
  if (table === "stability") return kind !== "cable";
  if (table === "moving" && key === "on") return kind === "structure";
  if (table === "moving" && key === "lane") return !problem.masonry && !isBare(problem);
  if (table === "section" && kind === "structure" && !problem.members?.length) return ["E", "I", "A"].includes(key);
  if (["members", "rings"].includes(table) && key === "radii") return holder.shape === "polyline";
  if (table === "members" && key === "segments") return holder.shape === "bezier";
  if (table === "members" && key === "rise") return [...BY_RISE, "funicular"].includes(holder.shape);
  if (table === "members" && key === "points") return [...BY_POINTS, "parabola", "circle"].includes(holder.shape);
  if (table === "tie" && key === "at") return problem.arch.shape !== "best";
  if (table !== kind) return true;
  if (kind === "structure" && ["EA", "alpha", "EI"].includes(key)) return barsOf(problem).length > 0;
  if (["supports", "hinges"].includes(key) && kind === "arch") return !problem.masonry && holder.shape !== "best";
  if (key === "strung") return !problem.girder;
  // A second condition takes the place of the span.
  if (conditionsOf(problem).includes(key)) return !conditionsOf(problem).some((each) => each in holder) || (!holder.shape && !holder.span && !holder.points);
  return !(kind === "dome" && holder.shape === "funicular") || ["span", "oculus"].includes(key);
}

export function choicesAt(problem, path, words) {
  if (path.at(-1) !== "shape") return words;
  const canBeBest = path[0] === "arch" && problem.combinations && !problem.masonry && !problem.tie?.at;
  const part = getAt(problem, path.slice(0, -1));
  const dead = listed(problem.loads).filter((load) => (load.case ?? "dead") === "dead");
  const shaping = path[0] === "members" ? dead.filter((load) => load.on === (part.name ?? listed(part.ends).join("-"))) : dead;
  const canBeFunicular = path[0] === "dome" || shaping.length > 0;
  const [first, between, last] = listed(part.points);
  const isFlatRing = path[0] === "rings" && last && between[1] - first[1] < Math.abs(last[0] - first[0]) / 2;
  // Bézier segments come from a drawing.
  const refused = { bezier: true, best: !canBeBest, funicular: !canBeFunicular, pointed: isFlatRing };
  return words.filter((word) => !refused[word]);
}

export function supportChoices({ arch, tie }, end) {
  const other = RESTRAINTS[(arch.supports ?? ["pin", "pin"])[1 - end]];
  const needed = FREEDOMS + listed(arch.hinges).length - (tie ? 1 : 0);
  return Object.keys(RESTRAINTS).filter((kind) => RESTRAINTS[kind] + other >= needed);
}

export function loadTypes(problem, path) {
  const kind = kindOf(problem);
  if (kind === "dome") return ["point", "distributed"];
  if (["forces", "blocks"].includes(kind)) return ["point", "points", "moment"];
  const types = ["point", "points", "distributed"];
  if (problem.backfill) return types;
  if (path.length > 1) return [...types, "fill"];
  // Only what bends can take a moment.
  const bends = kind === "arch" || problem.girder || problem.members?.length;
  if (bends) types.push("moment");
  if (kind !== "structure" || bends) types.push("fill");
  if (problem.masonry) return types;
  return [...types, "temperature", ...(["arch", "structure"].includes(kind) ? ["settlement"] : [])];
}

function newSection(problem, { span }) {
  const depth = span / SLENDER_RIB;
  return { E: fromSI(problem, STEEL.E, 1, -2), I: round(depth ** 4 / 12), A: round(depth ** 2) };
}

// Movements need stiffness, so whatever has none is given steel's.
function stiffen(problem, facts, more = {}) {
  const { structure } = problem;
  const section = newSection(problem, facts);
  if (!structure || problem.members?.length) {
    const sections = listed(problem.members).flatMap((member) => member.section ?? []);
    if (!structure || sections.length < problem.members.length) sections.push((problem.section ??= section));
    for (const each of sections) Object.assign(each, { E: section.E, I: section.I, ...more, ...each });
  }
  if (!structure || !barsOf(problem).length) return;
  if (problem.members?.length || !problem.section?.A) structure.EA ??= round(section.E * section.A);
  Object.assign(structure, { ...more, ...structure });
}

export function newLoad(problem, type, facts) {
  const { place, force, span, top, homes } = facts;
  const kind = kindOf(problem);
  const hangs = kind in conditions;
  if (type === "temperature" && hangs) problem[kind].alpha ??= STEEL.alpha;
  if (type === "temperature" && !hangs) stiffen(problem, facts, { alpha: STEEL.alpha });
  if (type === "settlement") stiffen(problem, facts);
  const at = homes?.point?.at ?? place;
  const supports = problem.structure?.supports ?? { B: "pin" };
  const made = {
    point: { at: place, down: force },
    points: Array.isArray(at) ? { at: [at[0]], y: [at[1]], down: force } : { on: homes?.point?.on, at: [at], down: force },
    moment: { at: place, ccw: round((force * span) / 10) },
    distributed: { down: round(force / span) },
    fill: { on: homes?.distributed?.on, level: round(top + span / 20, 3), weight: fromSI(problem, EARTH, 1, -2) },
    temperature: { change: 20 },
    settlement: { support: Array.isArray(supports) ? supports[0]?.at : Object.keys(supports).at(-1), down: round(span / 1000) },
  };
  return { type, ...made[type], ...homes?.[type] };
}

// A new table, or a new entry of a list.
export function newEntry(problem, path, facts) {
  const { span, force, top } = facts;
  const held = getAt(problem, path);
  const left = round(Math.max(0, ...listed(problem.piers).flatMap((pier) => listed(pier.outline).map(([x]) => x))) + span / 10);
  const base = Math.min(...listed(problem.piers).flatMap((pier) => listed(pier.outline).map(([, y]) => y)), top);
  const [right, high] = [round(left + span / 5, 3), round(base + span / 5, 3)];
  const made = {
    section: () => newSection(problem, facts),
    parts: () => ({ I: getAt(problem, path.slice(0, -1)).I }),
    axles: () => ({ offset: round((listed(held).length * span) / 10), down: force }),
    members: () => ({ name: freshName(listed(held).map((each) => each.name), "member"), ends: Object.keys(problem.joints ?? {}).slice(-2), section: held?.at(-1)?.section }),
    piers: () => ({ outline: [[left, base], [right, base], [right, high], [left, high]], courses: 4 }),
    rings: () => ({ shape: "circle", points: [[left, base], [right, high], [round(2 * right - left, 6), base]], thickness: round(span / 25), blocks: 12 }),
    combinations: () => ({ [freshName(Object.keys(held ?? {}), "combination")]: Object.fromEntries(casesOf(problem).map((each) => [each, 1])) }),
  };
  return made[path.at(-1)]();
}

const ADDITIONS = {
  section: {
    when: (problem) => !problem.masonry && !(problem.structure?.EI && !problem.members?.length),
    add: (problem, facts) => {
      problem.section = newSection(problem, facts);
      if (problem.structure?.EA && !problem.members?.length) delete problem.section.A;
    },
  },
  tie: {
    when: (problem) => !problem.masonry && problem.arch.shape !== "best",
    // Between two fixed points a rigid tie would do nothing.
    add: (problem) => Object.assign(problem, { tie: {}, arch: { ...problem.arch, supports: ["pin", "roller"] } }),
  },
  girder: {
    when: ({ cable }) => !cable.strung && (cable.span || cable.points) && !Array.isArray(cable.thrust),
    add: (problem) => (problem.girder = { hinges: ["crown"] }),
  },
  masonry: {
    when: (problem) => !problem.section && !problem.tie && problem.arch?.shape !== "best" && !hasLoad(problem, "temperature", "settlement"),
    add: (problem, { span }) => {
      problem.masonry = { thickness: round(span / SLENDER_RING), weight: fromSI(problem, STONE, 1, problem.dome ? -3 : -2), blocks: 20 };
      for (const key of ["hinges", "supports"]) delete problem.arch?.[key];
    },
  },
  backfill: {
    when: (problem) => problem.masonry && !hasLoad(problem, "fill", "moment"),
    add: (problem, { top, span }) => {
      problem.backfill = { level: round(top + span / 20, 3), weight: fromSI(problem, EARTH, 1, -2), spread: 30 };
      delete problem.masonry.face;
    },
  },
  find: {
    when: (problem) => !problem.members?.length && barsOf(problem).length,
    add: (problem) => {
      const [highest] = Object.entries(problem.joints).sort(([, one], [, other]) => other[1] - one[1]);
      problem.find = { y: [highest[0]], least: "load_path" };
    },
  },
  stability: {
    // Deflection theory needs a girder's stiffness, and a dead load that keeps the cable taut.
    when: (problem) => (problem.cable ? problem.girder?.EI && listed(problem.loads).some((load) => load.on === "cable") : !problem.masonry),
    add: (problem, facts) => {
      if (!problem.cable) stiffen(problem, facts);
      problem.stability = {};
    },
  },
  combinations: {
    when: (problem) => casesOf(problem).length && !Array.isArray(problem[kindOf(problem)].thrust),
    add: (problem, facts) => (problem.combinations = newEntry(problem, ["combinations"], facts)),
  },
  moving: {
    when: (problem) => !problem.form && !problem.blocks && !Array.isArray(problem.cable?.thrust),
    add: (problem, { force, homes }) => (problem.moving = { axles: [{ down: force }], on: homes?.distributed?.on }),
  },
};

// The tables that the problem could take next, each with the edit that adds it.
export function additions(problem) {
  const open = Object.entries(ADDITIONS).filter(([key, { when }]) => tables[kindOf(problem)].includes(key) && !problem[key] && when(problem));
  return Object.fromEntries(open.map(([key, { add }]) => [key, add]));
}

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
