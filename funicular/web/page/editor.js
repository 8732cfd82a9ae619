// Every value of the problem as a field, built from the schema and under the name that it has in the file.

import { additions, barEnds, casesOf, choicesAt, conditionsOf, freshName, isOffered, isUsual, loadTypes, newEntry, newLoad, reshaped, supportChoices, withValue } from "./choices.js";
import { byId, element } from "./dom.js";
import { clearFaults } from "./faults.js";
import { getAt, kindOf, setAt } from "./store.js";
import { parsed, read, shown } from "./typing.js";
import { isRecord, resolved, schema as fileSchema, tables, unitOf, variant } from "./vocabulary.js";

const LONG_LISTS = ["bars", "cables"];
// More than so many entries, or values in one list, would make the margin slow.
const MOST_ENTRIES = 200;
const MOST_VALUES = 500;
// A longer text takes the whole width of the margin.
const SHORT = 12;
// These have a place of their own in the margin.
const ON_THE_SHEET = ["title", "description", "stations", "expect"];
const HINTS = {
  points: "[0, 0], [30, 2]",
  through: "x, y",
  expect: "{ thrust = 150 }",
  colours: "{ tension = #b3222e }",
  forces: "{ A-B = 40 }",
  equal: "[A-B, B-C]",
  supports: "{ A = pin, B = roller }",
};

const grid = (fields) => element("div", { className: "fields" }, ...fields);
const adders = (buttons) => element("div", { className: "adders" }, ...buttons);
const andMore = (count) => (count > MOST_ENTRIES ? [element("p", {}, `And ${count - MOST_ENTRIES} more, in the file.`)] : []);
const spaced = (key) => String(key).replaceAll("_", " ");
const singular = (key) => key.replace(/s$/, "");

// A fault is shown at the innermost thing whose place its key starts with.
function placed(node, path) {
  node.dataset.place = path.join(".");
  return node;
}

const section = (path, heading, ...content) => placed(element("section", {}, element("h2", {}, ...[heading].flat()), ...content), path);

export class Editor {
  // change(edit) applies edit(problem) to a copy of the problem; facts() gives the size of the structure as drawn.
  constructor(change, facts) {
    Object.assign(this, { change, facts, unfolded: new Set() });
  }

  label(path, name, unit, control, wide) {
    const caption = element("span", {}, name, ...(unit ? [" (", element("i", {}, unit), ")"] : []));
    return placed(element("label", { className: wide ? "wide" : "" }, caption, control), path);
  }

  field(path, schema, { name = spaced(path.at(-1)), value = getAt(this.problem, path), write = withValue } = {}) {
    const key = path[0] === "joints" ? "joints" : path.at(-1);
    if (value?.length > MOST_VALUES) return element("label", { className: "wide" }, `${name}: ${value.length} values, from the file`);
    const text = shown(value, schema);
    const long = LONG_LISTS.includes(key) && path[0] === "structure";
    const hint = Object.hasOwn(HINTS, key) ? HINTS[key] : "";
    const placeholder = shown(schema.default, schema) || hint;
    const input = element(long ? "textarea" : "input", { value: text, placeholder, name: path.join("."), spellcheck: false, path, schema });
    input.title = schema.description ?? "";
    input.onchange = () => this.change((problem) => write(problem, path, read(input.value, schema), this.facts()));
    if (long) {
      // Enter takes the value, as in every other field.
      input.onkeydown = (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        input.onchange();
      };
    }
    const wide = long || Math.max(text.length, hint.length) > SHORT || ["title", "description"].includes(key);
    return this.label(path, name, unitOf(schema, this.problem), input, wide);
  }

  button(text, edit, properties = {}) {
    return element("button", { ...properties, onclick: () => this.change(edit) }, text);
  }

  choice(path, label, choices, chosen, edit, name = path.join(".")) {
    const options = [...new Set([...choices, chosen])].map((each) => element("option", { value: each, selected: each === chosen }, spaced(each) || "–"));
    const select = element("select", { name }, ...options);
    select.onchange = () => this.change((problem) => edit(problem, select.value));
    return this.label(path, label, "", select);
  }

  word(path, schema, required) {
    const words = choicesAt(this.problem, path, schema.enum);
    const blank = required || "default" in schema ? [] : [""];
    const write = (problem, word) => (path.at(-1) === "shape" ? reshaped(problem, path.slice(0, -1), word, this.facts()) : setAt(problem, path, word || undefined));
    return this.choice(path, spaced(path.at(-1)), [...blank, ...words], getAt(this.problem, path) ?? schema.default ?? "", write);
  }

  // The controls of one key.
  controls(path, given, required) {
    const schema = resolved(given);
    if (schema.enum) return [this.word(path, schema, required)];
    if (isRecord(schema)) return [this.inner(path, schema)];
    if (schema.items?.oneOf) return [this.innerList(path, "loads that give the shape", this.loads(path))];
    if (schema.items && isRecord(resolved(schema.items))) return [this.innerList(path, "", this.list(path, resolved(schema.items)))];
    return [this.field(path, schema)];
  }

  // The keys that are needed, given or usual are in view, and the others are folded away.
  record(path, schema, skipped = [], first = []) {
    const table = getAt(this.problem, path) ?? {};
    const keys = Object.keys(schema.properties).filter((key) => !skipped.includes(key) && (key in table || isOffered(this.problem, [...path, key])));
    const required = (key) => schema.required?.includes(key);
    const inView = (key) => required(key) || table[key] !== undefined || isUsual(this.problem, [...path, key]);
    const made = (some) => some.flatMap((key) => this.controls([...path, key], schema.properties[key], required(key)));
    const others = keys.filter((key) => !inView(key));
    return [grid([...first, ...made(keys.filter(inView))]), ...(others.length ? [this.folded(path, others, () => made(others))] : [])];
  }

  folded(path, keys, made) {
    const name = path.join(".");
    const summary = element("summary", {}, keys.map(spaced).join(", "));
    const details = element("details", { open: this.unfolded.has(name) }, summary, grid(made()));
    details.ontoggle = () => this.unfolded[details.open ? "add" : "delete"](name);
    return details;
  }

  remover(path, thing) {
    return this.button("Remove", (problem) => withValue(problem, path, undefined), { ariaLabel: `Remove ${thing}` });
  }

  // A table within a table, such as a member's section.
  inner(path, schema) {
    const key = path.at(-1);
    if (!getAt(this.problem, path)) return this.innerList(path, "", [adders([this.button(`+ ${key}`, (problem) => setAt(problem, path, newEntry(problem, path, this.facts())))])]);
    return this.innerList(path, "", [element("h3", {}, key, this.remover(path, key)), ...this.record(path, schema)]);
  }

  innerList(path, heading, content) {
    return placed(element("div", { className: "wide inner" }, heading, ...content), path);
  }

  // One of a list of tables, such as a load.
  entry(path, heading, content) {
    const [list, index] = [path.slice(0, -1), path.at(-1)];
    const remove = this.button("Delete", (problem) => getAt(problem, list).splice(index, 1), { ariaLabel: `Delete ${singular(list.at(-1))} ${index + 1}` });
    return placed(element("div", { className: "entry" }, element("h3", {}, `${index + 1}. ${heading}`, remove), ...content), path);
  }

  appender(text, path, made) {
    return this.button(`+ ${text}`, (problem) => setAt(problem, path, [...(getAt(problem, path) ?? []), made(problem)]));
  }

  list(path, schema) {
    const [parts, thing] = [getAt(this.problem, path) ?? [], singular(path.at(-1))];
    const entries = parts.slice(0, MOST_ENTRIES).map((part, index) => this.entry([...path, index], part.name ?? thing, this.record([...path, index], schema)));
    return [...entries, ...andMore(parts.length), adders([this.appender(thing, path, (problem) => newEntry(problem, path, this.facts()))])];
  }

  loads(path) {
    const loads = getAt(this.problem, path) ?? [];
    const entries = loads.slice(0, MOST_ENTRIES).map((load, index) => {
      const schema = variant(fileSchema.properties.loads.items.oneOf, "type", load.type);
      return this.entry([...path, index], load.type, this.record([...path, index], schema, ["type"]));
    });
    const buttons = loadTypes(this.problem, path).map((type) => this.appender(type, path, (problem) => newLoad(problem, type, this.facts())));
    return [...entries, ...andMore(loads.length), adders(buttons)];
  }

  // The one condition that fixes a hanging shape, which a choice restates as another.
  condition(kind) {
    const own = this.problem[kind];
    const conditions = conditionsOf(this.problem);
    if (!conditions.length) return [];
    const given = conditions.find((key) => key in own) ?? "";
    const switched = (problem, condition) => {
      delete problem[kind][given];
      problem[kind][condition] = this.facts().conditions?.[condition] ?? this.facts()[condition] ?? 1;
    };
    // With no span there is a second condition, which the first cannot become.
    const free = conditions.filter((key) => key === given || !(key in own));
    return [this.choice(["condition"], "fixed by", free, given, switched)];
  }

  archSupports() {
    if (!isOffered(this.problem, ["arch", "supports"])) return [];
    const supports = this.problem.arch.supports ?? ["pin", "pin"];
    return ["A", "B"].map((end, index) => {
      const write = (problem, kind) => (problem.arch.supports = (problem.arch.supports ?? ["pin", "pin"]).with(index, kind));
      return this.choice(["arch", "supports"], `support ${end}`, supportChoices(this.problem, index), supports[index], write, `support ${end}`);
    });
  }

  // Bars with values of their own, and the angles of rollers.
  structureParts() {
    const { supports = {} } = this.problem.structure;
    const rollers = Object.entries(supports).filter(([, support]) => (support.type ?? support) === "roller");
    const angles = rollers.slice(0, MOST_ENTRIES).map(([joint, support]) => {
      const path = ["structure", "supports", joint];
      const write = (problem, _, angle) => setAt(problem, path, { at: support.at, type: "roller", angle });
      return this.field([...path, "angle"], { ...fileSchema.$defs.Support.properties.angle, default: 90 }, { name: `roller ${joint}: angle`, write });
    });
    const entries = [];
    const pickers = [];
    for (const key of LONG_LISTS) {
      const bars = this.problem.structure[key];
      if (!Array.isArray(bars) || bars.length > MOST_ENTRIES) continue;
      bars.forEach((bar, index) => bar.ends && entries.push(this.entry(["structure", key, index], bar.name ?? singular(key), this.record(["structure", key, index], fileSchema.$defs.Bar))));
      const plain = bars.filter((bar) => typeof bar === "string" && barEnds(this.problem, bar));
      const promote = (problem, bar) => (problem.structure[key][problem.structure[key].indexOf(bar)] = { ends: barEnds(problem, bar) });
      if (plain.length) pickers.push(this.choice([`own ${key}`], `edit one ${singular(key)}`, ["", ...plain], "", promote));
    }
    return [grid([...angles, ...pickers]), ...entries];
  }

  own(kind) {
    const schema = fileSchema.properties[kind];
    if (!schema.anyOf) return [...this.record([kind], schema, [], this.condition(kind)), ...(kind === "structure" ? this.structureParts() : [])];
    const shapes = schema.anyOf.flatMap((each) => each.properties.shape.enum ?? []);
    const first = [this.word([kind, "shape"], { enum: shapes }, true), ...(kind === "arch" ? this.archSupports() : []), ...this.condition(kind)];
    return this.record([kind], variant(schema.anyOf, "shape", this.problem[kind].shape), ["shape", "supports"], first);
  }

  joints() {
    const names = Object.keys(this.problem.joints ?? {});
    const fields = names.slice(0, MOST_ENTRIES).map((name) => this.field(["joints", name], fileSchema.properties.joints.additionalProperties, { name }));
    const input = element("input", { name: "new joint", placeholder: "C = [4, 3]", spellcheck: false });
    input.oninput = () => input.setCustomValidity("");
    input.onchange = () => {
      const added = parsed(`{${input.value}}`);
      input.setCustomValidity(added ? "" : "Write a name and a place, as in C = [4, 3]");
      if (!input.reportValidity()) return;
      input.value = "";
      this.change((problem) => Object.entries(added).forEach(([name, place]) => setAt(problem, ["joints", name], place)));
    };
    const adder = element("label", { className: "wide" }, "add a joint (empty a field to delete one)", input);
    return [grid([...fields, adder]), ...andMore(names.length)];
  }

  // Each has a factor for every case.
  combinations() {
    const factor = fileSchema.properties.combinations.additionalProperties.additionalProperties;
    const entries = Object.entries(this.problem.combinations).map(([name, factors]) => {
      const path = ["combinations", name];
      const rename = (problem, _, wanted = name) => {
        const free = wanted !== name && Object.hasOwn(problem.combinations, wanted) ? freshName(Object.keys(problem.combinations), wanted) : wanted;
        problem.combinations = Object.fromEntries(Object.entries(problem.combinations).map(([each, held]) => [each === name ? free : each, held]));
      };
      const title = this.field([`name of ${name}`], { type: "string" }, { name: "name", value: name, write: rename });
      const cases = [...new Set([...casesOf(this.problem), ...Object.keys(factors)])];
      const fields = cases.map((each) => this.field([...path, each], { ...factor, default: 0 }, { name: `× ${each}`, write: setAt }));
      return placed(element("div", { className: "entry" }, element("h3", {}, name, this.remover(path, name)), grid([title, ...fields])), path);
    });
    return [...entries, adders([this.button("+ combination", (problem) => Object.assign(problem.combinations, newEntry(problem, ["combinations"], this.facts())))])];
  }

  table(key) {
    const schema = resolved(fileSchema.properties[key]);
    if (key === "joints") return [section([key], key, ...this.joints())];
    if (key === "members" && this.problem.find && !this.problem.members?.length) return [];
    if (key === "loads") return [section([key], key, ...this.loads([key]))];
    if (schema.items) return [section([key], key, ...this.list([key], resolved(schema.items)))];
    if (key === "units") return [section([key], key, ...this.record([key], schema), element("p", {}, "Numbers stay as they are typed, and are read in these units."))];
    if (key === "drawing") return [section([key], key, ...this.record([key], schema))];
    if (!this.problem[key]) return [];
    return [section([key], [key, this.remover([key], key)], ...(key === "combinations" ? this.combinations() : this.record([key], schema)))];
  }

  show(problem) {
    this.problem = problem;
    const kind = kindOf(problem);
    const last = ["loads", "combinations", "moving", "units", "drawing"];
    const among = (keys) => keys.filter((key) => tables[kind].includes(key));
    const first = tables[kind].filter((key) => !last.includes(key) && !ON_THE_SHEET.includes(key));
    const offers = Object.entries(additions(problem)).map(([key, add]) => this.button(`+ ${key}`, (each) => add(each, this.facts())));
    const sheet = { properties: Object.fromEntries(among(ON_THE_SHEET).map((key) => [key, fileSchema.properties[key]])) };
    this.replace([
      section([kind], kind, ...this.own(kind), adders(offers)),
      ...[...first, ...among(last)].flatMap((key) => this.table(key)),
      section(["sheet"], "sheet", ...this.record([], sheet)),
    ]);
  }

  // During a drag the fields only take the new values, which is far quicker than making them again.
  follow(problem) {
    for (const input of byId("editor").querySelectorAll("input, textarea")) {
      if (!input.path || input.name.startsWith("name of ")) continue;
      const text = shown(getAt(problem, input.path), input.schema);
      if (input.value !== text) input.value = input.dataset.shown = text;
    }
  }

  // If only values differ the fields stay, and with them the caret and any click that is under way.
  replace(sections) {
    const controls = (roots) => roots.flatMap((root) => [...root.querySelectorAll("input, textarea, select")]);
    const outline = (roots) => roots.map((root) => root.textContent) + controls(roots).map((each) => each.name);
    const editor = byId("editor");
    clearFaults();
    if (outline([...editor.children]) === outline(sections)) {
      const fresh = controls(sections);
      controls([editor]).forEach((each, index) => {
        if (each.value !== fresh[index].value && each.dataset.shown !== fresh[index].value) each.value = fresh[index].value;
        each.dataset.shown = fresh[index].value;
        // A value that has outgrown its field gets a wider one, unless the user is at work in the margin.
        if (!editor.contains(document.activeElement)) each.parentElement.className = fresh[index].parentElement.className;
      });
      return;
    }
    const focused = document.activeElement?.name;
    editor.replaceChildren(...sections);
    for (const each of controls(sections)) each.dataset.shown = each.value;
    controls(sections).find((each) => each.name === focused)?.focus({ preventScroll: true });
  }
}
