// What a problem may say: the schema of its file, and questions about the parts of that schema.

export const { schema, tables, offers, metres, newtons, members } = await (await fetch("vocabulary")).json();

export const kindOf = (problem) => Object.keys(tables).find((kind) => kind in problem);
export const offersOf = (problem) => offers[kindOf(problem)];
// Whether a table may stand beside the problem's own.
export const takes = (problem, table) => tables[kindOf(problem)].includes(table);

const RAISED = { 1: "", 2: "²", 3: "³", 4: "⁴" };

export const resolved = (part) => (part.$ref ? schema.$defs[part.$ref.split("/").at(-1)] : part);
export const variant = (parts, tag, word) =>
  parts.map(resolved).find((part) => part.properties[tag].enum?.includes(word));
export const isRecord = (part) => Boolean(part.properties);

const ways = (part) => (part.anyOf ? part.anyOf.flatMap(ways) : [part]);
// The page has no file to name, so it reads a union of a list and a file as the list.
const listOf = (part) => ways(part).find((way) => way.type === "array");

export const isText = (part) => part.type === "string";
export const mayBeList = (part) => Boolean(listOf(part));
export const isList = (part) =>
  ways(part)[0].type === "array" && !(listOf(part).maxItems === 2 && listOf(part).items?.powers);
export const depthOf = (part) => (part?.type === "array" ? 1 + depthOf(part.items) : 0);

function powersOf(part) {
  const inner = [...(part.anyOf ?? []), part.items, part.additionalProperties].filter((each) => each && each !== true);
  return part.powers ?? inner.map(powersOf).find(Boolean);
}

export const unitsOf = (problem) => ({ length: "m", force: "kN", ...problem.units });

export function unitOf(part, problem) {
  const powers = { ...powersOf(part) };
  // A dome has no width: what an arch takes per length, it takes per area.
  if (offersOf(problem).is_per_area && powers.force === 1 && powers.length < 0) powers.length -= 1;
  const { force, length } = unitsOf(problem);
  const names = Object.entries({ force, length, temperature: "K", angle: "rad", degree: "°" });
  const side = (sign) =>
    names
      .filter(([base]) => sign * powers[base] > 0)
      .map(([base, name]) => name + RAISED[Math.abs(powers[base])])
      .join("·");
  return side(-1) ? `${side(1) || "1"}/${side(-1)}` : side(1);
}

// An amount in newtons and metres, in the problem's units and to two digits.
export function fromSI(problem, amount, force, length) {
  const units = unitsOf(problem);
  return Number((amount / newtons[units.force] ** force / metres[units.length] ** length).toPrecision(2));
}
