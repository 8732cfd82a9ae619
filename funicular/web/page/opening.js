// Opening a file. The browser sends its bytes, and gets back a problem with the data written into it.

import { byId, element } from "./dom.js";
import { send } from "./engine.js";
import { kindOf } from "./store.js";

const PROBLEM = "A problem (TOML or JSON), with any files it names";

// What a file may hold, for which kinds, and how a problem would name it.
const USES = {
  "Point loads (CSV or xlsx)": {
    kinds: ["forces", "cable", "form", "arch", "structure", "blocks"],
    named: (problem, file) => ({ ...problem, loads: [...(problem.loads ?? []), { type: "table", ...file }] }),
  },
  "The axis (DXF, CSV or xlsx)": {
    kinds: ["arch", "dome"],
    named: (problem, file) => {
      const { supports, hinges, oculus } = problem[kindOf(problem)];
      return { ...problem, [kindOf(problem)]: { ...file, supports, hinges, oculus } };
    },
  },
  "A new structure's bars (DXF)": {
    // A problem cannot be read without a support. This one is taken off again, for the user to place the true ones.
    named: ({ units }, file) => ({ units, structure: { ...file, supports: [{ type: "pin", at: [0, 0] }] } }),
    afterwards: (problem) => delete problem.structure.supports,
  },
  "Joints (CSV or xlsx)": { kinds: ["structure"], named: (problem, file) => ({ ...problem, joints: file }) },
  "Bars (CSV or xlsx)": { kinds: ["structure"], named: (problem, file) => ({ ...problem, structure: { ...problem.structure, bars: file } }) },
  "Stones (DXF)": {
    kinds: ["blocks"],
    named: ({ rings, piers, ...problem }, file) => ({ ...problem, blocks: { ...problem.blocks, ...file } }),
  },
};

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
  const answer = await send(files, { problem: use.named(problem, { file: name, [/\.dxf$/i.test(name) ? "layer" : "sheet"]: part }) });
  use.afterwards?.(answer.problem);
  return [answer];
}

// current() gives the problem on the page, and take(answer, name) is given the name of a problem's own file.
export function offerOpening(current, take) {
  const say = (message) => Object.assign(byId("open-error"), { textContent: message, hidden: !message });
  byId("open-as").onchange = () => (byId("open-part").hidden = byId("open-as").value === PROBLEM);
  byId("open").onclick = () => {
    const uses = Object.keys(USES).filter((use) => USES[use].kinds?.includes(kindOf(current())) ?? true);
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
