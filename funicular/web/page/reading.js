// Questions about a problem as the page holds it, which may be half typed.

export const tableOf = (path) => path.slice(0, -1).findLast((key) => typeof key === "string") ?? "";
export const listed = (value) => (Array.isArray(value) ? value : []);
export const barsOf = ({ structure }) => [...listed(structure.bars), ...listed(structure.cables)];

export function freshName(taken, stem) {
  let number = taken.length + 1;
  while (taken.includes(`${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}

// A name may itself hold a hyphen, so every hyphen is tried.
export function barEnds(problem, bar) {
  const isJoint = (name) => Object.hasOwn(problem.joints ?? {}, name);
  const ways =
    typeof bar === "string"
      ? [...bar.matchAll(/-/g)].map(({ index }) => [bar.slice(0, index).trim(), bar.slice(index + 1).trim()])
      : [bar.ends ?? bar];
  return ways.find((ends) => Array.isArray(ends) && ends.length === 2 && ends.every(isJoint))?.map(String);
}
