// The field, the choice or the list for any part of the schema, under the name that it has in the file.

import { choicesAt, isOffered, isUsual, loadTypes, takesAnother } from "./choices.js";
import { element } from "./dom.js";
import { newEntry, newLoad } from "./first_values.js";
import { reshaped, withValue } from "./rewriting.js";
import { getAt, setAt } from "./store.js";
import { read, shown, withDigitsOf } from "./typing.js";
import { schema as fileSchema, isRecord, resolved, unitOf, variant } from "./vocabulary.js";

export const LONG_LISTS = ["bars", "cables"];
// More than so many entries, or values in one list, would make the margin slow.
export const MOST_ENTRIES = 200;
const MOST_VALUES = 500;
// A longer text takes the whole width of the margin.
const SHORT = 12;
const HINTS = {
  points: "[0, 0], [30, 2]",
  through: "x, y",
  expect: "{ thrust = 150 }",
  colours: "{ tension = #b3222e }",
  forces: "{ A-B = 40 }",
  equal: "[A-B, B-C]",
  supports: "{ A = pin, B = roller }",
};

export const grid = (fields) => element("div", { className: "fields" }, ...fields);
export const adders = (buttons) => element("div", { className: "adders" }, ...buttons);
export const andMore = (count) =>
  count > MOST_ENTRIES ? [element("p", {}, `And ${count - MOST_ENTRIES} more, in the file.`)] : [];
const spaced = (key) => String(key).replaceAll("_", " ");
export const singular = (key) => key.replace(/s$/, "");

// A fault is shown at the innermost thing whose place its key starts with.
export function placed(node, path) {
  node.dataset.place = path.join(".");
  return node;
}

export class Controls {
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
    if (value?.length > MOST_VALUES)
      return element("label", { className: "wide" }, `${name}: ${value.length} values, from the file`);
    const text = shown(value, schema);
    const long = LONG_LISTS.includes(key) && path[0] === "structure";
    const hint = Object.hasOwn(HINTS, key) ? HINTS[key] : "";
    const placeholder = shown(schema.default, schema) || hint;
    const input = element(long ? "textarea" : "input", {
      value: text,
      placeholder,
      name: path.join("."),
      spellcheck: false,
      path,
      schema,
    });
    input.title = schema.description ?? "";
    input.onchange = () =>
      this.change((problem) =>
        write(problem, path, withDigitsOf(getAt(problem, path), read(input.value, schema)), this.facts()),
      );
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
    const options = [...new Set([...choices, chosen])].map((each) =>
      element("option", { value: each, selected: each === chosen }, spaced(each) || "–"),
    );
    const select = element("select", { name }, ...options);
    select.onchange = () => this.change((problem) => edit(problem, select.value));
    return this.label(path, label, "", select);
  }

  word(path, schema, required) {
    const words = choicesAt(this.problem, path, schema.enum);
    const blank = required || "default" in schema ? [] : [""];
    const write = (problem, word) =>
      path.at(-1) === "shape"
        ? reshaped(problem, path.slice(0, -1), word, this.facts())
        : setAt(problem, path, word || undefined);
    return this.choice(
      path,
      spaced(path.at(-1)),
      [...blank, ...words],
      getAt(this.problem, path) ?? schema.default ?? "",
      write,
    );
  }

  // The controls of one key.
  controls(path, given, required) {
    const schema = resolved(given);
    if (schema.enum) return [this.word(path, schema, required)];
    if (isRecord(schema)) return [this.inner(path, schema)];
    if (schema.items?.oneOf) return [this.innerList(path, "loads that give the shape", this.loads(path))];
    if (schema.items && isRecord(resolved(schema.items)))
      return [this.innerList(path, "", this.list(path, resolved(schema.items)))];
    return [this.field(path, schema)];
  }

  // The keys that are needed, given or usual are in view, and the others are folded away.
  record(path, schema, skipped = [], first = []) {
    const table = getAt(this.problem, path) ?? {};
    const keys = Object.keys(schema.properties).filter(
      (key) => !skipped.includes(key) && (key in table || isOffered(this.problem, [...path, key])),
    );
    const required = (key) => schema.required?.includes(key);
    const inView = (key) => required(key) || table[key] !== undefined || isUsual(this.problem, [...path, key]);
    const made = (some) => some.flatMap((key) => this.controls([...path, key], schema.properties[key], required(key)));
    const others = keys.filter((key) => !inView(key));
    return [
      grid([...first, ...made(keys.filter(inView))]),
      ...(others.length ? [this.folded(path, others, () => made(others))] : []),
    ];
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
    if (!getAt(this.problem, path))
      return this.innerList(path, "", [
        adders([this.button(`+ ${key}`, (problem) => setAt(problem, path, newEntry(problem, path, this.facts())))]),
      ]);
    return this.innerList(path, "", [element("h3", {}, key, this.remover(path, key)), ...this.record(path, schema)]);
  }

  innerList(path, heading, content) {
    return placed(element("div", { className: "wide inner" }, heading, ...content), path);
  }

  // One of a list of tables, such as a load.
  entry(path, heading, content) {
    const [list, index] = [path.slice(0, -1), path.at(-1)];
    const remove = this.button("Delete", (problem) => getAt(problem, list).splice(index, 1), {
      ariaLabel: `Delete ${singular(list.at(-1))} ${index + 1}`,
    });
    return placed(
      element("div", { className: "entry" }, element("h3", {}, `${index + 1}. ${heading}`, remove), ...content),
      path,
    );
  }

  appender(text, path, made) {
    return this.button(`+ ${text}`, (problem) =>
      setAt(problem, path, [...(getAt(problem, path) ?? []), made(problem)]),
    );
  }

  list(path, schema) {
    const [parts, thing] = [getAt(this.problem, path) ?? [], singular(path.at(-1))];
    const entries = parts
      .slice(0, MOST_ENTRIES)
      .map((part, index) => this.entry([...path, index], part.name ?? thing, this.record([...path, index], schema)));
    const adder = this.appender(thing, path, (problem) => newEntry(problem, path, this.facts()));
    return [...entries, ...andMore(parts.length), adders(takesAnother(this.problem, path) ? [adder] : [])];
  }

  loads(path) {
    const loads = getAt(this.problem, path) ?? [];
    const entries = loads.slice(0, MOST_ENTRIES).map((load, index) => {
      const schema = variant(fileSchema.properties.loads.items.oneOf, "type", load.type);
      return this.entry([...path, index], load.type, this.record([...path, index], schema, ["type"]));
    });
    const buttons = loadTypes(this.problem, path).map((type) =>
      this.appender(type, path, (problem) => newLoad(problem, type, this.facts())),
    );
    return [...entries, ...andMore(loads.length), adders(buttons)];
  }
}
