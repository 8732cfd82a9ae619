// The page: the store holds the problem, Python draws it, and the rest only shows and edits.

import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { Engine, download, source } from "./engine.js";
import { Handles } from "./handles.js";
import { point, unpoint } from "./pointing.js";
import { Store, setAt } from "./store.js";

const PANEL_NAMES = { form: "Form", force: "Forces", three_force: "Three-force" };

const opened = await source();
const store = new Store(opened.identity ?? "starter", opened.problem ?? opened.starters[0], opened.version);
// The last whole answer, which a drag starts from; and the frame of the construction, 0 for the sheet.
let settled = null;
let step = 0;
let offered = null;
let resting;

function say(message, stale = true) {
  Object.assign(byId("error"), { textContent: message ?? "", hidden: !message });
  byId("paper").classList.toggle("stale", Boolean(message) && stale);
}

function showPanels(panels) {
  const toggles = Object.entries(panels).map(([name, shown]) => {
    const label = PANEL_NAMES[name] ?? (name.length > 1 ? name[0].toUpperCase() + name.slice(1) : name);
    const chosen = Object.keys(panels).filter((each) => panels[each] !== (each === name));
    const toggle = element("button", { ariaPressed: String(shown), name: `panel ${name}` }, label);
    toggle.onclick = () => change((problem) => setAt(problem, ["drawing", "panels"], chosen));
    return toggle;
  });
  const focused = toggles.find((toggle) => toggle.name === document.activeElement?.name);
  byId("panels").replaceChildren(...toggles);
  focused?.focus();
}

// Panels that a drag has not redrawn stay where they were, faded.
function showDrawing(svg, held) {
  const sheet = Object.assign(document.createElement("template"), { innerHTML: svg }).content.firstElementChild;
  const title = sheet.querySelector("title");
  title.remove();
  const shown = byId("drawing").firstElementChild;
  if (held && shown) {
    const fresh = [...sheet.querySelectorAll(".panel")];
    const names = new Set(fresh.map((panel) => panel.getAttribute("class")));
    for (const panel of shown.querySelectorAll(".panel")) {
      // A verdict of failure must not outlast the state that it was given on.
      if (names.has(panel.getAttribute("class")) || panel.classList.contains("failure")) panel.remove();
      else panel.dataset.behind ??= "";
    }
    shown.append(...fresh);
    return;
  }
  sheet.setAttribute("aria-label", title.textContent);
  byId("drawing").replaceChildren(sheet);
  byId("handles").setAttribute("viewBox", sheet.getAttribute("viewBox"));
}

function show(answer, asked) {
  say(null);
  unpoint();
  showDrawing(answer.svg, asked.held);
  byId("paper").classList.toggle("held", Boolean(asked.held));
  handles.show(answer.handles);
  byId("failures").replaceChildren(...answer.failures.map((said) => element("p", {}, said)));
  byId("headline").textContent = answer.headline;
  byId("facts").replaceChildren(...answer.facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
  byId("notes").replaceChildren(...answer.notes.map((note) => element("p", {}, note)));
  if (answer.step) {
    step = answer.step;
    byId("step").value = `Step ${step} of ${answer.steps}`;
    byId("previous").disabled = step === 1;
    byId("next").disabled = step === answer.steps;
  } else if (!asked.held) {
    settled = answer;
    showPanels(answer.panels);
  }
}

const engine = new Engine(show, (message) => say(`${message}${settled ? " — This is the last drawing that had a solution." : ""}`));
const editor = new Editor(change, () => settled?.sizes ?? { span: 10, rise: 3, place: 1, force: 10 });
const handles = new Handles({
  // Handles belong to the drawing that is shown: after an impossible state, a drag carries on from the last good one.
  begin: () => !engine.busy && settled?.problem,
  move: (problem) => {
    // While the pointer moves, the main diagrams keep up with it; when it rests, the others follow.
    engine.ask({ problem, held: settled.placement, quick: true });
    clearTimeout(resting);
    resting = setTimeout(() => engine.ask({ problem, held: settled.placement }), 250);
    editor.follow(problem);
  },
  end: (problem) => {
    store.commit(problem);
    refresh();
  },
});

function refresh() {
  clearTimeout(resting);
  const kept = store.save();
  const name = opened.name ?? "Starter problem";
  byId("source").textContent = name + (store.edited ? ` · edited${kept ? "" : "; too large to survive a reload"}` : "");
  document.title = `${store.problem.title ?? name} – funicular`;
  byId("undo").disabled = !store.past.length;
  byId("redo").disabled = !store.future.length;
  byId("show-sheet").ariaPressed = String(!step);
  byId("show-steps").ariaPressed = String(Boolean(step));
  byId("panels").hidden = Boolean(step);
  byId("hint").hidden = Boolean(step);
  byId("stepper").hidden = !step;
  // After Tab has moved the focus, so that the rebuilt fields can take it back.
  setTimeout(() => editor.show(store.problem));
  engine.ask({ problem: store.problem, step });
}

function change(edit) {
  const problem = structuredClone(store.problem);
  edit(problem);
  store.commit(JSON.parse(JSON.stringify(problem)));
  refresh();
}

function takeFile(take) {
  if (take) store.load(offered.problem, offered.version);
  else Object.assign(store, { loaded: offered.problem, version: offered.version });
  offered = null;
  byId("changed").hidden = true;
  refresh();
}

async function follow(seen) {
  const state = await source(seen).catch(() => ({ version: seen }));
  if (handles.drag) return setTimeout(follow, 400, seen);
  if (state.error) say(state.error, false);
  if (state.problem && JSON.stringify(state.problem) === JSON.stringify(store.loaded)) {
    store.version = state.version;
    byId("changed").hidden = true;
    if (!byId("paper").classList.contains("stale")) say(null);
  } else if (state.problem) {
    offered = state;
    if (store.edited) byId("changed").hidden = false;
    else takeFile(true);
  }
  setTimeout(follow, 600, state.version);
}

const actions = {
  undo: () => store.undo(),
  redo: () => store.redo(),
  "show-sheet": () => (step = 0),
  "show-steps": () => (step ||= 1),
  previous: () => (step = Math.max(step - 1, 1)),
  next: () => (step += 1),
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).onclick = () => {
    handles.finish();
    action();
    refresh();
  };
}
byId("take-file").onclick = () => takeFile(true);
byId("keep-edits").onclick = () => takeFile(false);

byId("starters").append(element("option", { value: "" }, "Start from…"), ...opened.starters.map((each, value) => element("option", { value }, each.title)));
byId("starters").onchange = ({ target }) => {
  if (opened.name) store.commit(opened.starters[target.value]);
  else store.load(opened.starters[target.value]);
  target.value = "";
  refresh();
};
byId("download").onchange = ({ target }) => {
  download(store.problem, target.value, opened.name?.replace(/\.\w+$/, "") ?? "problem").catch((error) => say(error.message, false));
  target.value = "";
};

byId("paper").onpointermove = byId("paper").onpointerdown = (event) => (handles.drag || step || !settled ? unpoint() : point(event, settled));
byId("paper").onpointerleave = (event) => event.pointerType === "touch" || unpoint();
// Some browsers ignore touch-action inside an SVG, and would scroll in place of dragging.
byId("handles").addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const typing = event.target.matches("input, textarea") && event.target.value !== event.target.dataset.shown;
  if (!(event.ctrlKey || event.metaKey) || typing || !["z", "y"].includes(key)) return;
  event.preventDefault();
  handles.finish();
  byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
});

refresh();
if (opened.name) follow(store.version);
