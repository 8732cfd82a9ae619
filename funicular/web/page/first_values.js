// A sound first value for each load, table and entry that can be added.

import { casesOf } from "./choices.js";
import { barsOf, freshName, listed } from "./reading.js";
import { getAt } from "./store.js";
import { fromSI, kindOf, takes } from "./vocabulary.js";

// First values, in newtons and metres: steel, and stone and earth in a strip one metre wide.
const STEEL = { E: 210e9, alpha: 12e-6 };
export const [STONE, EARTH] = [22e3, 18e3];
// A first rib is a square so many times thinner than the span, and a first ring is so many times thinner.
export const [SLENDER_RIB, SLENDER_RING] = [80, 12];

export const round = (value, digits = 2) => Number(value.toPrecision(digits));

export function newSection(problem, { span }) {
  const depth = span / SLENDER_RIB;
  return { E: fromSI(problem, STEEL.E, 1, -2), I: round(depth ** 4 / 12), A: round(depth ** 2) };
}

// Movements need stiffness, so whatever has none is given steel's.
export function stiffen(problem, facts, more = {}) {
  const { structure } = problem;
  const section = newSection(problem, facts);
  if (!structure || problem.members?.length) {
    const sections = listed(problem.members).flatMap((member) => member.section ?? []);
    if (!structure || sections.length < problem.members.length) {
      problem.section ??= section;
      sections.push(problem.section);
    }
    for (const each of sections) Object.assign(each, { E: section.E, I: section.I, ...more, ...each });
  }
  if (!structure || !barsOf(problem).length) return;
  if (problem.members?.length || !problem.section?.A) structure.EA ??= round(section.E * section.A);
  Object.assign(structure, { ...more, ...structure });
}

export function newLoad(problem, type, facts) {
  const { place, force, span, top, homes } = facts;
  const kind = kindOf(problem);
  // What hangs has no section, and takes alpha in its own table.
  const hangs = !takes(problem, "section");
  if (type === "temperature" && hangs) problem[kind].alpha ??= STEEL.alpha;
  if (type === "temperature" && !hangs) stiffen(problem, facts, { alpha: STEEL.alpha });
  if (type === "settlement") stiffen(problem, facts);
  const at = homes?.point?.at ?? place;
  const supports = problem.structure?.supports ?? { B: "pin" };
  const isFound = [problem.arch, ...listed(problem.members)].some((part) => part?.shape === "funicular");
  const made = {
    point: { at: place, down: force },
    points: Array.isArray(at)
      ? { at: [at[0]], y: [at[1]], down: force }
      : { on: homes?.point?.on, at: [at], down: force },
    // No shape is free of moment under a couple, so it is kept out of the case that gives the shape.
    moment: { at: place, ccw: round((force * span) / 10), case: isFound ? "live" : undefined },
    distributed: { down: round(force / span) },
    fill: {
      on: problem.girder ? "cable" : homes?.distributed?.on,
      level: round(top + span / 20, 3),
      weight: fromSI(problem, EARTH, 1, -2),
    },
    temperature: { change: 20 },
    settlement: {
      support: Array.isArray(supports) ? supports[0]?.at : Object.keys(supports).at(-1),
      down: round(span / 1000),
    },
  };
  return { type, ...made[type], ...homes?.[type] };
}

// A new table, or a new entry of a list.
export function newEntry(problem, path, facts) {
  const { span, force, top } = facts;
  const held = getAt(problem, path);
  const left = round(
    Math.max(0, ...listed(problem.piers).flatMap((pier) => listed(pier.outline).map(([x]) => x))) + span / 10,
  );
  const base = Math.min(...listed(problem.piers).flatMap((pier) => listed(pier.outline).map(([, y]) => y)), top);
  const [right, high] = [round(left + span / 5, 3), round(base + span / 5, 3)];
  const made = {
    section: () => structuredClone(problem.section) ?? newSection(problem, facts),
    parts: () => ({ I: getAt(problem, path.slice(0, -1)).I }),
    axles: () => ({ offset: round((listed(held).length * span) / 10), down: force }),
    members: () => ({
      name: freshName(
        listed(held).map((each) => each.name),
        "member",
      ),
      ends: Object.keys(problem.joints ?? {}).slice(-2),
      section:
        held?.at(-1)?.section ?? (problem.structure.EA && !problem.section ? newSection(problem, facts) : undefined),
    }),
    piers: () => ({
      outline: [
        [left, base],
        [right, base],
        [right, high],
        [left, high],
      ],
      courses: 4,
    }),
    rings: () => ({
      shape: "circle",
      points: [
        [left, base],
        [right, high],
        [round(2 * right - left, 6), base],
      ],
      thickness: round(span / 25),
      blocks: 12,
    }),
    combinations: () => ({
      [freshName(Object.keys(held ?? {}), "combination")]: Object.fromEntries(
        casesOf(problem).map((each) => [each, 1]),
      ),
    }),
  };
  return made[path.at(-1)]();
}
