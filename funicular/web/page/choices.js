// Of all that the schema allows, what can work in the problem as it stands.
// Python still judges every problem. A key that a problem already has is always shown.

import { barsOf, listed, tableOf } from "./reading.js";
import { getAt, kindOf } from "./store.js";
import { conditions, dome, members } from "./vocabulary.js";

const RESTRAINTS = { pin: 2, fixed: 3, roller: 1, free: 0 };
// A rigid body in the plane needs so many restraints, and each hinge one more.
const FREEDOMS = 3;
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

const isBare = (problem) => kindOf(problem) === "cable" && !problem.girder;

export const isUsual = (problem, path) => {
  const givenByPoints = ["span", "rise"].includes(path.at(-1)) && getAt(problem, path.slice(0, -1))?.points;
  return !givenByPoints && USUAL[tableOf(path)]?.includes(path.at(-1));
};

export function conditionsOf(problem) {
  const kind = kindOf(problem);
  if (problem[kind].shape !== "funicular") return conditions[kind] ?? [];
  return conditions.form.filter((key) => kind !== "dome" || dome.found.includes(key));
}

function isOfferedOnLoad(problem, load, key) {
  const kind = kindOf(problem);
  if (kind === "dome") return dome.loads[load.type]?.includes(key);
  if (key === "on") return load.type !== "settlement" && (kind === "structure" || Boolean(problem.girder));
  if (key === "y") return ["forces", "blocks", "structure"].includes(kind);
  return !(problem.backfill && ["right", "pressure", "force", "angle"].includes(key));
}

export function isOffered(problem, path) {
  const [kind, table, key] = [kindOf(problem), tableOf(path), path.at(-1)];
  const holder = getAt(problem, path.slice(0, -1)) ?? {};
  if (["file", "sheet", "layer"].includes(key)) return false;
  if (table === "loads") return isOfferedOnLoad(problem, holder, key);
  if (table === "masonry") return kind !== "dome" ? !(key === "face" && problem.backfill) : dome.masonry.includes(key);
  if (table === "stability") return kind !== "cable";
  if (table === "moving" && key === "on") return kind === "structure";
  if (table === "moving" && key === "lane") return !problem.masonry && !isBare(problem);
  if (table === "section" && kind === "structure" && !problem.members?.length) return ["E", "I", "A"].includes(key);
  if (table === "rings" && key === "radii") return holder.shape === "polyline";
  if (table === "members" && Object.values(members).flat().includes(key)) return members[holder.shape ?? "straight"].includes(key);
  if (table === "tie" && key === "at") return problem.arch.shape !== "best";
  if (table !== kind) return true;
  if (kind === "structure" && ["EA", "alpha", "EI"].includes(key)) return barsOf(problem).length > 0;
  if (["supports", "hinges"].includes(key) && kind === "arch") return !problem.masonry && holder.shape !== "best";
  if (key === "strung") return !problem.girder;
  // A second condition takes the place of the span.
  if (conditionsOf(problem).includes(key)) return !conditionsOf(problem).some((each) => each in holder) || (!holder.shape && !holder.span && !holder.points);
  return !(kind === "dome" && holder.shape === "funicular") || [...dome.found, "oculus"].includes(key);
}

export function choicesAt(problem, path, words) {
  if (path.at(-1) !== "shape") return words;
  const canBeBest = path[0] === "arch" && problem.combinations && !problem.masonry && !problem.tie?.at;
  const part = getAt(problem, path.slice(0, -1));
  const dead = listed(problem.loads).filter((load) => (load.case ?? "dead") === "dead");
  const shaping = path[0] === "members" ? dead.filter((load) => load.on === (part.name ?? listed(part.ends).join("-"))) : dead;
  const canBeFunicular = path[0] === "dome" || (shaping.length > 0 && !shaping.some((load) => load.type === "moment"));
  const [first, between, last] = listed(part.points);
  const isFlatRing = path[0] === "rings" && last && between[1] - first[1] < Math.abs(last[0] - first[0]) / 2;
  const [from, to] = listed(part.ends).map((name) => getAt(problem, ["joints", name])).filter(Array.isArray);
  const [isUpright, isSloped] = [to && from[0] === to[0], to && from[1] !== to[1]];
  const refused = { best: !canBeBest, funicular: !canBeFunicular, pointed: isFlatRing || isSloped };
  // A rise is measured vertically, so an upright member has none.
  return words.filter((word) => !refused[word] && !(isUpright && members[word].includes("rise")));
}

// A bare cable takes one rolling load.
export const takesAnother = (problem, path) => !(path.at(-1) === "axles" && isBare(problem) && listed(getAt(problem, path)).length);

export function supportChoices({ arch, tie }, end) {
  const other = RESTRAINTS[(arch.supports ?? ["pin", "pin"])[1 - end]];
  const needed = FREEDOMS + listed(arch.hinges).length - (tie ? 1 : 0);
  return Object.keys(RESTRAINTS).filter((kind) => RESTRAINTS[kind] + other >= needed);
}

export function loadTypes(problem, path) {
  const kind = kindOf(problem);
  if (kind === "dome") return Object.keys(dome.loads);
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

