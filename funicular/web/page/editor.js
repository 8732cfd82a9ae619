// Every value of the problem as a field, under the name it has in the file.

import { byId, element } from "./dom.js";
import { getAt, kindOf, setAt } from "./store.js";

const SUPPORTS = ["pin", "fixed", "roller", "free"];
const SIMPLE_SHAPES = ["parabola", "circle", "ellipse", "catenary", "pointed"];
const CONDITIONS = {
  cable: ["thrust", "sag", "lowest", "length", "max_force", "through"],
  form: ["thrust", "rise", "highest", "length", "max_force", "through"],
};
const DOME_LOAD_KEYS = ["at", "down", "per"];
const LOAD_KEYS = {
  point: ["at", "down", "right"],
  moment: ["at", "ccw"],
  distributed: ["start", "end", "per", "down", "right", "pressure"],
  settlement: ["support", "down", "right", "ccw"],
};
const DEFAULTS = { start: "A", end: "B", down: 0, right: 0, pressure: 0, ccw: 0, hinges: "none", stations: "none", bars: "none", cables: "none" };
const TEXTS = ["title", "description", "name", "case", "strung"];
const LISTS = ["hinges", "stations", "bars", "cables", "ends"];
// These need no brackets round several values.
const ONE_OR_MORE = ["joints", "on"];
const LONG_LISTS = ["bars", "cables"];
const MOST_ENTRIES = 200;

// Text that would be read as a number, or as several values, keeps its quotes.
function quoted(text) {
  return /[[\]{},="]/.test(text) || text !== text.trim() || Number.isFinite(Number(text)) ? JSON.stringify(text) : text;
}

function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value === "object") return `{ ${Object.entries(value).map(([key, each]) => `${quoted(key)} = ${written(each)}`).join(", ")} }`;
  return typeof value === "string" ? quoted(value) : String(value);
}

// The key that says how a field is typed. A joint's name is the user's own, and says nothing.
const keyOf = (path) => (path[0] === "joints" ? "joints" : path.at(-1));

function shown(value, key) {
  if (value === undefined) return "";
  if (TEXTS.includes(key)) return value;
  return LISTS.includes(key) && Array.isArray(value) ? value.map(written).join(", ") : written(value);
}

// A word before "=" is a key, and so text even if it looks like a number.
function parsed(text) {
  const json = text.replace(/\s*"(?:[^"\\]|\\.)*"\s*|[^[\]{},=]+|=/g, (token, start) => {
    const bare = token.trim();
    if (bare === "=") return ":";
    if (!bare || bare.startsWith('"')) return bare;
    return Number.isFinite(Number(bare)) && text[start + token.length] !== "=" ? String(Number(bare)) : JSON.stringify(bare);
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

// Values are typed as in a file, but words need no quotes. What cannot be read goes to Python as text, to be explained.
function read(text, key) {
  if (!text.trim()) return undefined;
  if (TEXTS.includes(key)) return text;
  const mayBeDecimalComma = /\d,\d/.test(text);
  if (LISTS.includes(key)) {
    if (mayBeDecimalComma) return [text];
    return (text.trim().startsWith("[") ? parsed(text) : undefined) ?? parsed(`[${text}]`) ?? text;
  }
  if (ONE_OR_MORE.includes(key) && !mayBeDecimalComma) return parsed(text) ?? parsed(`[${text}]`) ?? text;
  return parsed(text) ?? text;
}

const section = (heading, ...content) => element("section", {}, element("h2", {}, heading), ...content);
const grid = (fields) => element("div", { className: "fields" }, ...fields);
const andMore = (count) => (count > MOST_ENTRIES ? [element("p", {}, `And ${count - MOST_ENTRIES} more, in the file.`)] : []);

export class Editor {
  // change(edit) applies edit(problem) to a copy of the problem; facts() gives the size of the structure as drawn.
  constructor(change, facts) {
    Object.assign(this, { change, facts });
  }

  field(path, value) {
    const key = keyOf(path);
    const text = shown(value, key);
    const long = LONG_LISTS.includes(key);
    const input = element(long ? "textarea" : "input", { value: text, placeholder: DEFAULTS[key] ?? "", name: path.join("."), spellcheck: false, path });
    input.onchange = () => this.change((problem) => setAt(problem, path, read(input.value, key)));
    if (long) {
      // Enter takes the value, as in every other field.
      input.onkeydown = (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        input.onchange();
      };
    }
    return element("label", { className: long || text.length > 12 || key === "title" ? "wide" : "" }, String(path.at(-1)), input);
  }

  button(text, edit, properties = {}) {
    return element("button", { ...properties, onclick: () => this.change(edit) }, text);
  }

  choice(name, label, choices, chosen, edit) {
    const options = [...new Set([...choices, chosen])].map((each) => element("option", { selected: each === chosen }, each));
    const select = element("select", { name }, ...options);
    select.onchange = () => this.change((problem) => edit(problem, select.value));
    return element("label", {}, label, select);
  }

  fields(path, table, first = [], skipped = []) {
    const keys = [...new Set([...first, ...Object.keys(table)])].filter((key) => !skipped.includes(key));
    return keys.map((key) => {
      const here = [...path, key];
      if (key === "per") return this.choice(here.join("."), key, ["projection", "length"], table.per ?? "projection", (problem, per) => setAt(problem, here, per));
      if (table[key]?.length > 500) return element("label", { className: "wide" }, `${key}: ${table[key].length} values, from the file`);
      return this.field(here, table[key]);
    });
  }

  arch(own) {
    const supports = own.supports ?? ["pin", "pin"];
    const reshape = (problem, shape) => {
      const { supports, hinges, span = this.facts().span, rise = this.facts().rise } = problem.arch;
      const { points } = problem.arch;
      const through = points?.length > 2 ? points : [[0, 0], [span / 4, 0.75 * rise], [span / 2, rise], [0.75 * span, 0.75 * rise], [span, 0]];
      problem.arch = { shape, ...(SIMPLE_SHAPES.includes(shape) ? { span, rise } : { points: through }), supports, hinges };
    };
    return [
      this.choice("arch.shape", "shape", [...SIMPLE_SHAPES, "spline", "polyline"], own.shape, reshape),
      ...["A", "B"].map((end, index) =>
        this.choice(`support ${end}`, `support ${end}`, SUPPORTS, supports[index], (problem, kind) => {
          problem.arch.supports = (problem.arch.supports ?? ["pin", "pin"]).with(index, kind);
        }),
      ),
      ...this.fields(["arch"], { ...own, hinges: own.hinges }, [], ["shape", "supports"]),
    ];
  }

  dome(own) {
    const reshape = (problem, shape) => {
      const { oculus, span = this.facts().span, rise = this.facts().rise } = problem.dome;
      problem.dome = { shape, span, rise, oculus };
    };
    return [this.choice("dome.shape", "shape", [...SIMPLE_SHAPES, "funicular"], own.shape, reshape), ...this.fields(["dome"], { ...own, oculus: own.oculus }, [], ["shape"])];
  }

  hanging(kind, own) {
    const given = CONDITIONS[kind].find((key) => key in own) ?? "thrust";
    const switched = (problem, condition) => {
      delete problem[kind][given];
      problem[kind][condition] = this.facts().conditions?.[condition] ?? 1;
    };
    // With no span there is a second condition, which the first cannot become.
    const free = CONDITIONS[kind].filter((key) => key === given || !(key in own));
    return [this.choice("condition", "fixed by", free, given, switched), ...this.fields([kind], own, [given])];
  }

  joints(joints) {
    const entries = Object.entries(joints);
    const fields = entries.slice(0, MOST_ENTRIES).map(([name, place]) => this.field(["joints", name], place));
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
    return section("joints", grid([...fields, adder]), ...andMore(entries.length));
  }

  // One of a list of tables, such as a load.
  entry(list, thing, index, heading, fields) {
    const remove = this.button("Delete", (problem) => problem[list].splice(index, 1), { ariaLabel: `Delete ${thing} ${index + 1}` });
    return element("div", { className: "entry" }, element("h3", {}, `${index + 1}. ${heading}`, remove), grid(fields));
  }

  member(member, index) {
    const { shape = "straight" } = member;
    const reshape = (problem, chosen) => {
      const { points, radii, segments, rise = this.facts().rise, ...kept } = problem.members[index];
      problem.members[index] = { ...kept, shape: chosen, rise: chosen === "straight" ? undefined : rise };
    };
    const path = ["members", index];
    const fields = this.fields(path, member, ["name", "ends", ...("rise" in member ? ["rise"] : []), "hinges", "stations", "section"], ["shape"]);
    fields.splice(2, 0, this.choice(`members.${index}.shape`, "shape", ["straight", ...SIMPLE_SHAPES], shape, reshape));
    return this.entry("members", "member", index, member.name ?? "member", fields);
  }

  members(members) {
    const add = this.button("+ member", (problem) => {
      const taken = (problem.members ??= []).map((member) => member.name);
      let number = taken.length + 1;
      while (taken.includes(`member ${number}`)) number += 1;
      problem.members.push({ name: `member ${number}`, ends: Object.keys(problem.joints).slice(-2) });
    });
    const entries = members.slice(0, MOST_ENTRIES).map((member, index) => this.member(member, index));
    return section("members", ...entries, ...andMore(members.length), element("div", { className: "adders" }, add));
  }

  load(load, index, kind) {
    const keys = (LOAD_KEYS[load.type] ?? []).filter((key) => kind !== "dome" || DOME_LOAD_KEYS.includes(key));
    const first = kind === "structure" && load.type !== "settlement" ? ["on", ...keys] : keys;
    const fields = this.fields(["loads", index], load, first, ["type"]);
    return this.entry("loads", "load", index, load.type, fields);
  }

  adders(kind, members) {
    // Only what bends can take a moment.
    const bends = kind === "arch" || members.length;
    const types = ["forces", "blocks"].includes(kind) ? ["point", "moment"] : ["point", "distributed", ...(bends ? ["moment"] : [])];
    return types.map((type) =>
      this.button(`+ ${type}`, (problem) => {
        const { place, force, span, homes } = this.facts();
        const round = (value) => Number(value.toPrecision(2));
        const made = { point: { at: place, down: force }, moment: { at: place, ccw: round((force * span) / 10) }, distributed: { down: round(force / span) } };
        (problem.loads ??= []).push({ type, ...made[type], ...homes?.[type] });
      }),
    );
  }

  parts(name, parts) {
    const entry = (part, index) => this.entry(name, name.slice(0, -1), index, part.name ?? name.slice(0, -1), this.fields([name, index], part));
    return section(name, ...parts.slice(0, MOST_ENTRIES).map(entry), ...andMore(parts.length));
  }

  own(kind, table) {
    if (kind === "arch") return this.arch(table);
    if (kind === "dome") return this.dome(table);
    if (kind === "forces") return this.fields([kind], table, ["pole"]);
    if (kind === "blocks") return this.fields([kind], table, ["weight", "friction", "strength"]);
    if (kind === "structure") return this.fields([kind], table, ["bars", "cables", "supports", "EA"]);
    return this.hanging(kind, table);
  }

  show(problem) {
    const kind = kindOf(problem);
    const { [kind]: own, joints = {}, members = [], rings = [], piers = [], loads = [], title, description, stations, format, drawing, expect, ...tables } = problem;
    // A structure's stations are those of its members.
    const sheet = [this.field(["title"], title), ...(["forces", "structure", "blocks"].includes(kind) ? [] : [this.field(["stations"], stations)])];
    sheet.push(this.choice("theme", "theme", ["colour", "print", "dark"], drawing?.theme ?? "colour", (each, theme) => setAt(each, ["drawing", "theme"], theme)));
    const entries = loads.slice(0, MOST_ENTRIES).map((load, index) => this.load(load, index, kind));
    this.replace([
      section(kind, grid(this.own(kind, own))),
      ...(kind === "structure" ? [this.joints(joints), this.members(members)] : []),
      ...Object.entries({ rings, piers }).filter(([, parts]) => parts.length).map(([name, parts]) => this.parts(name, parts)),
      section("loads", ...entries, ...andMore(loads.length), element("div", { className: "adders" }, ...this.adders(kind, members))),
      ...Object.entries(tables).map(([name, table]) => section(name, grid(this.fields([name], table)))),
      section("sheet", grid(sheet)),
    ]);
  }

  // During a drag the fields only take the new values, which is far quicker than making them again.
  follow(problem) {
    for (const input of byId("editor").querySelectorAll("input, textarea")) {
      if (!input.path) continue;
      const text = shown(getAt(problem, input.path), keyOf(input.path));
      if (input.value !== text) input.value = input.dataset.shown = text;
    }
  }

  // If only values differ the fields stay, and with them the caret and any click that is under way.
  replace(sections) {
    const controls = (roots) => roots.flatMap((root) => [...root.querySelectorAll("input, textarea, select")]);
    const outline = (roots) => roots.map((root) => root.textContent) + controls(roots).map((each) => each.name);
    const editor = byId("editor");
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
