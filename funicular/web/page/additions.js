// The further tables that a problem can take, and how each is added.

import { isOffered } from "./choices.js";
import { EARTH, newEntry, newSection, round, SLENDER_RING, STONE, stiffen } from "./first_values.js";
import { fromSI, offersOf, takes } from "./vocabulary.js";

const ADDITIONS = {
  section(problem, facts) {
    problem.section = newSection(problem, facts);
    if (problem.structure?.EA && !problem.members?.length) delete problem.section.A;
  },
  tie(problem) {
    problem.tie = {};
    // Between two fixed points a rigid tie would do nothing.
    problem.arch.supports = ["pin", "roller"];
  },
  girder(problem) {
    problem.girder = { hinges: ["crown"] };
  },
  masonry(problem, { span }) {
    const weight = fromSI(problem, STONE, 1, offersOf(problem).is_per_area ? -3 : -2);
    problem.masonry = { thickness: round(span / SLENDER_RING), weight, blocks: 20 };
    for (const key of ["hinges", "supports"]) delete problem.arch?.[key];
  },
  backfill(problem, { top, span }) {
    problem.backfill = { level: round(top + span / 20, 3), weight: fromSI(problem, EARTH, 1, -2), spread: 30 };
    delete problem.masonry.face;
  },
  find(problem) {
    const [highest] = Object.entries(problem.joints).sort(([, one], [, other]) => other[1] - one[1]);
    problem.find = { y: [highest[0]], least: "load_path" };
  },
  stability(problem, facts) {
    if (takes(problem, "section")) stiffen(problem, facts);
    problem.stability = {};
  },
  combinations(problem, facts) {
    problem.combinations = newEntry(problem, ["combinations"], facts);
  },
  moving(problem, { force, homes }) {
    problem.moving = { axles: [{ down: force }], on: homes?.distributed?.on };
  },
};

// The tables that the problem could take next, each with the edit that adds it.
export function additions(problem, facts) {
  const isOpen = (key) => takes(problem, key) && !problem[key] && isOffered({ ...problem, facts }, [key]);
  return Object.fromEntries(Object.entries(ADDITIONS).filter(([key]) => isOpen(key)));
}
