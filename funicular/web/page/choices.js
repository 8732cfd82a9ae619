// Of all that the schema allows, what can work in the problem as it stands.
// The rules come from Python, where kinds/offers.py explains them. A key that a problem already has is always shown.

import { listed, tableOf } from "./reading.js";
import { getAt } from "./store.js";
import { kindOf, members, offersOf } from "./vocabulary.js";

const RESTRAINTS = { pin: 2, fixed: 3, roller: 1, free: 0 };
// A rigid body in the plane needs so many restraints, and each hinge one more.
const FREEDOMS = 3;
// The page has no file to name: files are given under Open….
const FILE_KEYS = ["file", "sheet", "layer"];

// The values at some keys. In a list they are those of the entry that `path` goes through, or else of every entry.
function valuesAt(holder, keys, path) {
  if (!keys.length) return [holder];
  if (Array.isArray(holder)) {
    const entries = path.length ? [holder[path[0]]] : holder;
    return entries.flatMap((entry) => valuesAt(entry, keys, path.slice(1)));
  }
  return valuesAt(holder?.[keys[0]], keys.slice(1), path[0] === keys[0] ? path.slice(1) : []);
}

// Whether the problem has a term, as seen from the key at `path`.
function has(problem, term, path = []) {
  const [keys, word] = term.split("=");
  return valuesAt(problem, keys.split("."), path).some((value) => {
    if (word === "several") return Array.isArray(value);
    if (word) return value === word;
    return Array.isArray(value) ? value.length > 0 : ![undefined, null, false].includes(value);
  });
}

function withholds({ excluded_by: excludedBy, needs, when }, isThere) {
  if (when && !isThere(when)) return false;
  if (!excludedBy.length && !needs.length) return true;
  return excludedBy.some(isThere) || (needs.length > 0 && !needs.some(isThere));
}

// Of the key at `path`, or with `word` of that value for it.
export function isOffered(problem, path, word) {
  if (FILE_KEYS.includes(path.at(-1))) return false;
  const keys = path.filter((key) => typeof key === "string").join(".");
  const term = word ? `${keys}=${word}` : keys;
  const isThere = (other) => has(problem, other, path);
  return !offersOf(problem).rules.some((rule) => rule.terms.includes(term) && withholds(rule, isThere));
}

export function isUsual(problem, path) {
  const givenByPoints = ["span", "rise"].includes(path.at(-1)) && getAt(problem, path.slice(0, -1))?.points;
  return !givenByPoints && offersOf(problem).usual[tableOf(path)]?.includes(path.at(-1));
}

// A shape that is given has no condition.
export function conditionsOf(problem) {
  const { shape } = problem[kindOf(problem)];
  return shape && shape !== "funicular" ? [] : offersOf(problem).conditions;
}

export function casesOf(problem) {
  const { dead, ...others } = offersOf(problem).own_cases;
  const isBrought = (terms) => terms?.every((term) => has(problem, term));
  const ofLoads = listed(problem.loads).map((load) => (load.case ?? "dead").toLowerCase());
  const further = Object.keys(others).filter((each) => isBrought(others[each]));
  return [...new Set([...(isBrought(dead) ? ["dead"] : []), ...ofLoads, ...further])];
}

// It takes dead loads to give a shape, and no shape is free of moment under a couple.
function canBeFunicular(problem, path, part) {
  // What has no load cases is shaped by all that it carries, its own weight too.
  if (!isOffered(problem, ["loads", 0, "case"])) return true;
  const dead = listed(problem.loads).filter((load) => (load.case ?? "dead") === "dead");
  const name = part.name ?? listed(part.ends).join("-");
  const shaping = path[0] === "members" ? dead.filter((load) => load.on === name) : dead;
  return shaping.length > 0 && !shaping.some((load) => load.type === "moment");
}

// Whether a shape fits the loads and the points that its part has.
function fits(problem, path, shape) {
  const part = getAt(problem, path.slice(0, -1));
  const [from, to] = listed(part.ends)
    .map((name) => getAt(problem, ["joints", name]))
    .filter(Array.isArray);
  // A rise is measured vertically, so an upright member has none.
  if (to && from[0] === to[0] && members[shape].includes("rise")) return false;
  if (shape === "funicular") return canBeFunicular(problem, path, part);
  if (shape !== "pointed") return true;
  const [first, between, last] = listed(part.points);
  const isFlatRing = path[0] === "rings" && last && between[1] - first[1] < Math.abs(last[0] - first[0]) / 2;
  const isSloped = to && from[1] !== to[1];
  return !isFlatRing && !isSloped;
}

export function choicesAt(problem, path, words) {
  const offered = words.filter((word) => isOffered(problem, path, word));
  return path.at(-1) === "shape" ? offered.filter((shape) => fits(problem, path, shape)) : offered;
}

export const takesAnother = (problem, path) =>
  !listed(getAt(problem, path)).length || isOffered(problem, path, "several");

export function supportChoices({ arch, tie }, end) {
  const other = RESTRAINTS[(arch.supports ?? ["pin", "pin"])[1 - end]];
  const needed = FREEDOMS + listed(arch.hinges).length - (tie ? 1 : 0);
  return Object.keys(RESTRAINTS).filter((kind) => RESTRAINTS[kind] + other >= needed);
}

// For a new entry of the list of loads at `path`.
export function loadTypes(problem, path) {
  const next = listed(getAt(problem, path)).length;
  return choicesAt(problem, [...path, next, "type"], offersOf(problem).loads);
}
