// Opening a file. The browser sends its bytes, and gets back a problem with the data written into it.

import { byId, element } from "./dom.js";
import { send } from "./engine.js";
import { STONE } from "./first_values.js";
import { fromSI, kindOf, offersOf, schema, takes } from "./vocabulary.js";

const PROBLEM = "A problem (TOML or JSON), with any files it names";

// What a file may hold, which problems it suits, and how a problem would name it.
const USES = {
  "Point loads (CSV or xlsx)": {
    suits: (problem) => offersOf(problem).loads.includes("points"),
    named: (problem, file) => ({ ...problem, loads: [...(problem.loads ?? []), { type: "table", ...file }] }),
  },
  "The axis (DXF, CSV or xlsx)": {
    suits: (problem) => schema.properties[kindOf(problem)].anyOf?.some((way) => way.properties.file),
    named: (problem, file) => {
      const { supports, hinges, oculus } = problem[kindOf(problem)];
      return { ...problem, [kindOf(problem)]: { ...file, supports, hinges, oculus } };
    },
  },
  "A new structure's bars (DXF)": {
    named: ({ units }, file) => ({ units, structure: file }),
  },
  "Joints (CSV or xlsx)": {
    suits: (problem) => takes(problem, "joints"),
    named: (problem, file) => ({ ...problem, joints: file }),
  },
  "Bars (CSV or xlsx)": {
    suits: (problem) => takes(problem, "joints"),
    named: (problem, file) => ({ ...problem, structure: { ...problem.structure, bars: file } }),
  },
  "A new assembly's stones (DXF)": {
    // Loads and ground that suited the old stones would miss the new ones.
    named: ({ units, blocks }, file) => ({
      units,
      blocks: { weight: fromSI({ units }, STONE, 1, -2), ...blocks, ground: undefined, ...file },
    }),
  },
};

// A structure cannot be read without a bar and a support. One that has none yet is lent them while the file is read.
function standIns({ structure, members }) {
  if (!structure) return {};
  const hasNone = (parts) => !Object.keys(parts ?? {}).length;
  const lent = hasNone(structure.supports) ? { supports: { A: "pin" } } : {};
  if ([structure.file, structure.bars, structure.cables, members].every(hasNone)) lent.bars = ["A-B"];
  return lent;
}

async function opened(problem) {
  const files = [...byId("open-files").files];
  if (!files.length) throw new Error("Choose a file.");
  const use = USES[byId("open-as").value];
  if (!use) {
    const problems = files.filter(({ name }) => /\.(toml|json)$/i.test(name));
    if (problems.length !== 1) throw new Error("Choose one TOML or JSON file, or say above what this file holds.");
    return [await send(files, { name: problems[0].name }), problems[0].name];
  }
  if (files.length > 1) throw new Error("Choose one file.");
  const [{ name }] = files;
  const part = byId("open-part").lastChild.value || undefined;
  const named = structuredClone(use.named(problem, { file: name, [/\.dxf$/i.test(name) ? "layer" : "sheet"]: part }));
  const lent = standIns(named);
  if (named.structure) Object.assign(named.structure, lent);
  const answer = await send(files, { problem: named });
  for (const key of Object.keys(lent)) delete answer.problem.structure[key];
  return [answer];
}

// current() gives the problem on the page, and take(answer, name) is given the name of a problem's own file.
export function offerOpening(current, take) {
  const say = (message) => Object.assign(byId("open-error"), { textContent: message, hidden: !message });
  byId("open-as").onchange = () => (byId("open-part").hidden = byId("open-as").value === PROBLEM);
  byId("open").onclick = () => {
    const uses = Object.keys(USES).filter((use) => !USES[use].suits || USES[use].suits(current()));
    byId("opening").firstElementChild.reset();
    byId("open-as").replaceChildren(...[PROBLEM, ...uses].map((use) => element("option", {}, use)));
    byId("open-as").onchange();
    say("");
    byId("opening").showModal();
  };
  byId("open-go").onclick = async (event) => {
    event.preventDefault();
    try {
      take(...(await opened(current())));
      byId("opening").close();
    } catch (error) {
      say(error.message);
    }
  };
}
