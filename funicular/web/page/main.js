// The page: the store holds the problem, Python draws it, and the rest only shows and edits.

import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { download, Engine, inUnits, source, viewOf } from "./engine.js";
import { clearFaults, inWords, markFaults } from "./faults.js";
import { Handles } from "./handles.js";
import { offerOpening } from "./opening.js";
import { point, unpoint } from "./pointing.js";
import { asArch } from "./rewriting.js";
import { Sketch } from "./sketch.js";
import { Store, setAt, withEdits } from "./store.js";
import { kindOf } from "./vocabulary.js";
import { Zoom } from "./zoom.js";

const PANEL_NAMES = { form: "Form", force: "Forces", three_force: "Three-force" };
const EMPTY = { title: "New structure", structure: {}, joints: {} };
// Pixels for a unit of the sheet, below which its labels are hard to read.
// A wider sheet is panned, unless Fit is pressed.
const LEGIBLE = 0.85;
const HINT = "Drag any ring; point at a line to read its force.";

const opened = await source();
const store = new Store(opened.identity ?? "starter", opened.problem ?? opened.starters[0], opened.version);
// The last whole answer, which a drag starts from; and the frame of the construction, 0 for the sheet.
let settled = null;
let step = 0;
let sketching = false;
let faults = [];
let offered = null;
let resting;
// What was asked for the drawing that is shown, if that came without its handles.
let bare = null;
// The problem that loads and stations are carried along from: the last with a drawing, or the last to be taken whole.
let before = store.problem;
let converting = Promise.resolve();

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
  byId("paper").style.setProperty("--legible", `${LEGIBLE * sheet.viewBox.baseVal.width}px`);
  byId("handles").setAttribute("viewBox", sheet.getAttribute("viewBox"));
}

// What Python has carried along belongs to the edit that caused it, and is undone with that.
function takeCarried({ carried }, asked) {
  if (asked.held) return editor.follow(withEdits(asked.problem, carried));
  if (asked.problem !== store.problem) return;
  before = store.problem = withEdits(store.problem, carried);
  if (carried.length) showProblem();
}

function show(answer, asked) {
  takeCarried(answer, asked);
  say(null);
  faults = [];
  clearFaults();
  byId("results").classList.remove("stale");
  unpoint();
  showDrawing(answer.svg, asked.held);
  byId("paper").classList.toggle("held", Boolean(asked.held));
  bare = asked.bare && asked;
  if (bare) handles.veil();
  else handles.show(answer.handles);
  byId("failures").replaceChildren(
    ...answer.failures.map((said) => element("p", {}, said)),
    ...answer.doubts.map((said) => element("p", { className: "doubt" }, said)),
  );
  byId("headline").textContent = answer.headline;
  byId("facts").replaceChildren(
    ...answer.facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]),
  );
  byId("notes").replaceChildren(...answer.notes.map((note) => element("p", {}, note)));
  if (answer.step) {
    step = answer.step;
    byId("step").value = `Step ${step} of ${answer.steps}`;
    byId("previous").disabled = step === 1;
    byId("next").disabled = step === answer.steps;
  } else if (!asked.held) {
    const offersChange = settled?.sizes.is_mechanism !== answer.sizes.is_mechanism;
    settled = answer;
    if (offersChange) editor.show(store.problem);
    showPanels(answer.panels);
    byId("try-arch").hidden = !answer.sizes.as_arch;
    if (sketching) sketch.show(store.problem, answer.sizes);
  }
}

function refuse(error, asked) {
  if (asked.held) editor.follow(asked.problem);
  faults = error.faults ?? [];
  const said = faults.length ? faults.map(inWords) : [error.message];
  if (settled && !sketching) said.push("This is the last drawing that had a solution.");
  const isBlankBoard = sketching && !Object.keys(store.problem.joints ?? {}).length;
  if (isBlankBoard) faults = [];
  say(isBlankBoard ? null : said.join("\n"));
  byId("results").classList.add("stale");
  byId("try-arch").hidden = true;
  markFaults(faults);
  if (bare) unveil(bare);
  else if (!handles.drag) handles.putBack();
}

// The drawing that stays after a refusal needs its handles, for the next drag to start from.
async function unveil(asked) {
  const answer = await viewOf({ ...asked, bare: false }).catch(() => null);
  if (!answer || bare !== asked) return;
  bare = null;
  handles.show(answer.handles);
}

// A starter's title says what it is, and so does not outlast a change of kind.
function retitled(problem) {
  const starter = opened.starters.find((each) => each.title === problem.title);
  if (starter && kindOf(starter) !== kindOf(problem)) delete problem.title;
  return problem;
}

const facts = () => settled?.sizes ?? { span: 10, rise: 3, top: 3, place: 1, force: 10 };
const engine = new Engine(show, refuse);
const editor = new Editor(change, facts, convert);
const sketch = new Sketch(change, facts);
const zoom = new Zoom(() => sketching && sketch.reframe());
const handles = new Handles({
  // Handles belong to the drawing that is shown: after an impossible state, a drag carries on from the last good one.
  begin: () => !engine.busy && !bare && settled?.problem,
  move: (problem) => {
    // While the pointer moves, the main diagrams keep up with it; when it rests, the others follow.
    const request = { problem, before: settled.problem, held: settled.placement };
    engine.ask({ ...request, quick: true, bare: true });
    clearTimeout(resting);
    resting = setTimeout(() => engine.ask(request), 250);
  },
  end: (problem) => {
    store.commit(retitled(problem));
    refresh(settled.problem);
  },
});

function showProblem() {
  const kept = store.save();
  const name = opened.name ?? store.version ?? "Starter problem";
  const edited = kept ? " · edited" : " · edited; too large to survive a reload";
  byId("source").textContent = store.edited ? name + edited : name;
  document.title = `${store.problem.title ?? name} – funicular`;
  byId("undo").disabled = !store.past.length;
  byId("redo").disabled = !store.future.length;
  const isStructure = kindOf(store.problem) === "structure";
  sketching &&= isStructure;
  byId("show-sketch").hidden = !isStructure;
  byId("show-sketch").ariaPressed = String(sketching);
  byId("paper").classList.toggle("sketching", sketching);
  byId("tools").hidden = !sketching;
  byId("hint").textContent = step ? "" : HINT;
  if (sketching) sketch.show(store.problem, facts());
  if (step) byId("try-arch").hidden = true;
  byId("show-sheet").ariaPressed = String(!step && !sketching);
  byId("show-steps").ariaPressed = String(Boolean(step));
  byId("panels").hidden = Boolean(step) || sketching;
  byId("stepper").hidden = !step;
  // After Tab has moved the focus, so that the rebuilt fields can take it back.
  setTimeout(() => {
    editor.show(store.problem);
    markFaults(faults);
  });
}

// Without `from`, the problem is taken as it stands.
function refresh(from = store.problem) {
  clearTimeout(resting);
  before = from;
  showProblem();
  engine.ask({ problem: store.problem, before: from === store.problem ? undefined : from, step });
}

function change(edit) {
  const problem = structuredClone(store.problem);
  edit(problem);
  store.commit(retitled(JSON.parse(JSON.stringify(problem))));
  refresh(before);
}

// One conversion waits for another, so that a length and a force chosen in quick succession are both taken.
function convert(key, unit) {
  const converted = async () => {
    await engine.answered;
    store.commit(await inUnits(store.problem, { ...store.problem.units, [key]: unit }));
    sketch.forget();
    refresh();
  };
  converting = converting.then(converted).catch((error) => {
    say(error.message, false);
    showProblem();
  });
}

// Another problem altogether. A FILE that is being followed stays the one that edits are counted from.
function begin(problem, name) {
  if (opened.name) store.commit(problem);
  else store.load(problem, name);
  // Nothing of the last problem may pass for this one's, should it have no solution.
  settled = null;
  for (const id of ["drawing", "panels", "failures", "headline", "facts", "notes"]) byId(id).replaceChildren();
  bare = null;
  handles.show([]);
  step = 0;
  byId("read").hidden = true;
  sketching = "structure" in problem && !problem.structure.supports;
  sketch.forget();
  zoom.to(1);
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
  "show-sheet": () => ([step, sketching] = [0, false]),
  "show-sketch": () => {
    [step, sketching] = [0, true];
    sketch.forget();
  },
  "show-steps": () => ([step, sketching] = [step || 1, false]),
  previous: () => (step = Math.max(step - 1, 1)),
  next: () => (step += 1),
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).onclick = () => {
    handles.finish();
    action();
    refresh(["undo", "redo"].includes(id) ? store.problem : before);
  };
}
byId("try-arch").onclick = async () => {
  // The click may have ended an edit, whose form is the one that is meant.
  await engine.answered;
  if (byId("try-arch").hidden) return;
  store.commit(retitled(asArch(settled.problem, settled.sizes)));
  refresh();
};
byId("take-file").onclick = () => takeFile(true);
byId("keep-edits").onclick = () => takeFile(false);

const starters = [...opened.starters, EMPTY];
byId("starters").append(
  element("option", { value: "" }, "Start from…"),
  ...starters.map((each, value) => element("option", { value }, each.title)),
);
byId("starters").onchange = ({ target }) => {
  begin(starters[target.value]);
  target.value = "";
};
offerOpening(
  () => store.problem,
  ({ problem, notes }, name) => {
    if (name) begin(problem, name);
    else {
      store.commit(problem);
      sketching = "structure" in problem && !problem.structure.supports;
      sketch.forget();
      refresh();
    }
    // What the reader assumed, such as a drawing's unit, is said only now: the problem no longer names the file.
    byId("read").firstChild.textContent = notes.join("\n");
    byId("read").hidden = !notes.length;
  },
);
byId("read").lastChild.onclick = () => (byId("read").hidden = true);
byId("download").onchange = ({ target }) => {
  const stem = (opened.name ?? store.version)?.replace(/\.\w+$/, "") ?? "problem";
  const frame = ["svg", "png", "pdf", "dxf"].includes(target.value) ? step : 0;
  download(store.problem, target.value, frame ? `${stem}-step-${frame}` : stem, frame).catch((error) =>
    say(error.message, false),
  );
  target.value = "";
};

byId("paper").onpointermove = byId("paper").onpointerdown = (event) =>
  handles.drag || step || sketching || !settled ? unpoint() : point(event, settled);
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
