// The further tables that a problem can take: when each can work, and how it is added.

import { EARTH, SLENDER_RING, STONE, newEntry, newSection, round, stiffen } from "./first_values.js";
import { barsOf, casesOf, hasLoad, listed } from "./reading.js";
import { kindOf } from "./store.js";
import { fromSI, tables } from "./vocabulary.js";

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
    when: (problem, facts) => (problem.cable ? problem.girder?.EI && listed(problem.loads).some((load) => load.on === "cable") : !problem.masonry && !facts.is_mechanism),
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
    when: (problem, facts) => !facts.is_mechanism && !problem.form && !problem.blocks && !Array.isArray(problem.cable?.thrust),
    add: (problem, { force, homes }) => (problem.moving = { axles: [{ down: force }], on: homes?.distributed?.on }),
  },
};

// The tables that the problem could take next, each with the edit that adds it.
export function additions(problem, facts) {
  const open = Object.entries(ADDITIONS).filter(([key, { when }]) => tables[kindOf(problem)].includes(key) && !problem[key] && when(problem, facts));
  return Object.fromEntries(open.map(([key, { add }]) => [key, add]));
}
