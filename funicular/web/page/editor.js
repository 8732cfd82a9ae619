// The margin: which sections a problem has, and the fields that the schema alone does not give.

import { additions } from "./additions.js";
import { casesOf, conditionsOf, isOffered, supportChoices } from "./choices.js";
import { adders, andMore, Controls, grid, LONG_LISTS, MOST_ENTRIES, placed, singular } from "./controls.js";
import { byId, element } from "./dom.js";
import { clearFaults } from "./faults.js";
import { newEntry } from "./first_values.js";
import { barEnds, freshName } from "./reading.js";
import { getAt, setAt } from "./store.js";
import { parsed, shown } from "./typing.js";
import { schema as fileSchema, kindOf, resolved, tables, variant } from "./vocabulary.js";

// These have a place of their own in the margin.
const ON_THE_SHEET = ["title", "description", "stations", "expect"];

const section = (path, heading, ...content) =>
  placed(element("section", {}, element("h2", {}, ...[heading].flat()), ...content), path);

export class Editor extends Controls {
  // convert(key, unit) restates the problem in another unit of length or force.
  constructor(change, facts, convert) {
    super(change, facts);
    Object.assign(this, { convert, keepsNumbers: false });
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
    if (!this.problem.arch || !isOffered(this.problem, ["arch", "supports"])) return [];
    const supports = this.problem.arch.supports ?? ["pin", "pin"];
    return ["A", "B"].map((end, index) => {
      const write = (problem, kind) =>
        (problem.arch.supports = (problem.arch.supports ?? ["pin", "pin"]).with(index, kind));
      return this.choice(
        ["arch", "supports"],
        `support ${end}`,
        supportChoices(this.problem, index),
        supports[index],
        write,
        `support ${end}`,
      );
    });
  }

  // Bars with values of their own, and the angles of rollers.
  structureParts() {
    const { supports = {} } = this.problem.structure;
    const rollers = Object.entries(supports).filter(([, support]) => (support.type ?? support) === "roller");
    const angles = rollers.slice(0, MOST_ENTRIES).map(([joint, support]) => {
      const path = ["structure", "supports", joint];
      const write = (problem, _, angle) => setAt(problem, path, { at: support.at, type: "roller", angle });
      return this.field(
        [...path, "angle"],
        { ...fileSchema.$defs.Support.properties.angle, default: 90 },
        { name: `roller ${joint}: angle`, write },
      );
    });
    const entries = [];
    const pickers = [];
    for (const key of LONG_LISTS) {
      const bars = this.problem.structure[key];
      if (!Array.isArray(bars) || bars.length > MOST_ENTRIES) continue;
      for (const [index, bar] of bars.entries()) {
        const path = ["structure", key, index];
        if (bar.ends)
          entries.push(this.entry(path, bar.name ?? singular(key), this.record(path, fileSchema.$defs.Bar)));
      }
      const plain = bars.filter((bar) => typeof bar === "string" && barEnds(this.problem, bar));
      const promote = (problem, bar) =>
        (problem.structure[key][problem.structure[key].indexOf(bar)] = { ends: barEnds(problem, bar) });
      if (plain.length)
        pickers.push(this.choice([`own ${key}`], `edit one ${singular(key)}`, ["", ...plain], "", promote));
    }
    return [grid([...angles, ...pickers]), ...entries];
  }

  own(kind) {
    const schema = fileSchema.properties[kind];
    if (!schema.anyOf)
      return [
        ...this.record([kind], schema, [], this.condition(kind)),
        ...(kind === "structure" ? this.structureParts() : []),
      ];
    const shapes = schema.anyOf.flatMap((each) => each.properties.shape.enum ?? []);
    const first = [this.word([kind, "shape"], { enum: shapes }, true), ...this.archSupports(), ...this.condition(kind)];
    return this.record([kind], variant(schema.anyOf, "shape", this.problem[kind].shape), ["shape", "supports"], first);
  }

  joints() {
    const names = Object.keys(this.problem.joints ?? {});
    const fields = names
      .slice(0, MOST_ENTRIES)
      .map((name) => this.field(["joints", name], fileSchema.properties.joints.additionalProperties, { name }));
    const input = element("input", { name: "new joint", placeholder: "C = [4, 3]", spellcheck: false });
    input.oninput = () => input.setCustomValidity("");
    input.onchange = () => {
      const added = parsed(`{${input.value}}`);
      input.setCustomValidity(added ? "" : "Write a name and a place, as in C = [4, 3]");
      if (!input.reportValidity()) return;
      input.value = "";
      this.change((problem) => {
        for (const [name, place] of Object.entries(added)) setAt(problem, ["joints", name], place);
      });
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
        const free =
          wanted !== name && Object.hasOwn(problem.combinations, wanted)
            ? freshName(Object.keys(problem.combinations), wanted)
            : wanted;
        problem.combinations = Object.fromEntries(
          Object.entries(problem.combinations).map(([each, held]) => [each === name ? free : each, held]),
        );
      };
      const title = this.field([`name of ${name}`], { type: "string" }, { name: "name", value: name, write: rename });
      const cases = [...new Set([...casesOf(this.problem), ...Object.keys(factors)])];
      const fields = cases.map((each) =>
        this.field([...path, each], { ...factor, default: 0 }, { name: `× ${each}`, write: setAt }),
      );
      return placed(
        element(
          "div",
          { className: "entry" },
          element("h3", {}, name, this.remover(path, name)),
          grid([title, ...fields]),
        ),
        path,
      );
    });
    return [
      ...entries,
      adders([
        this.button("+ combination", (problem) =>
          Object.assign(problem.combinations, newEntry(problem, ["combinations"], this.facts())),
        ),
      ]),
    ];
  }

  units(schema) {
    const fields = this.record(["units"], schema);
    for (const select of fields[0].querySelectorAll("select")) {
      const relabel = select.onchange;
      select.onchange = () => (this.keepsNumbers ? relabel() : this.convert(select.name.split(".")[1], select.value));
    }
    const box = element("input", {
      type: "checkbox",
      name: "keep numbers",
      checked: this.keepsNumbers,
      onchange: () => (this.keepsNumbers = box.checked),
    });
    return [
      ...fields,
      element("label", { className: "tick" }, box, "Keep the numbers when a unit changes, rather than convert them"),
    ];
  }

  table(key) {
    const schema = resolved(fileSchema.properties[key]);
    if (key === "joints") return [section([key], key, ...this.joints())];
    if (schema.items && !this.problem[key]?.length && !isOffered(this.problem, [key])) return [];
    if (key === "loads") return [section([key], key, ...this.loads([key]))];
    if (schema.items) return [section([key], key, ...this.list([key], resolved(schema.items)))];
    if (key === "units") return [section([key], key, ...this.units(schema))];
    if (key === "drawing") return [section([key], key, ...this.record([key], schema))];
    if (!this.problem[key]) return [];
    return [
      section(
        [key],
        [key, this.remover([key], key)],
        ...(key === "combinations" ? this.combinations() : this.record([key], schema)),
      ),
    ];
  }

  show(problem) {
    this.problem = problem;
    const kind = kindOf(problem);
    const last = ["loads", "combinations", "moving", "units", "drawing"];
    const among = (keys) => keys.filter((key) => tables[kind].includes(key));
    const first = tables[kind].filter((key) => !last.includes(key) && !ON_THE_SHEET.includes(key));
    const offers = Object.entries(additions(problem, this.facts())).map(([key, add]) =>
      this.button(`+ ${key}`, (each) => add(each, this.facts())),
    );
    const sheet = {
      properties: Object.fromEntries(among(ON_THE_SHEET).map((key) => [key, fileSchema.properties[key]])),
    };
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
        if (each.value !== fresh[index].value && each.dataset.shown !== fresh[index].value)
          each.value = fresh[index].value;
        each.dataset.shown = fresh[index].value;
        // A value that has outgrown its field gets a wider one, unless the user is at work in the margin.
        if (!editor.contains(document.activeElement))
          each.parentElement.className = fresh[index].parentElement.className;
      });
      return;
    }
    const focused = document.activeElement?.name;
    editor.replaceChildren(...sections);
    for (const each of controls(sections)) each.dataset.shown = each.value;
    controls(sections)
      .find((each) => each.name === focused)
      ?.focus({ preventScroll: true });
  }
}
