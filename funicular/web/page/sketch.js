// Drawing a structure by pointing. The page draws this itself, since a half-drawn structure has no solution to show.

import { byId, element, nearest, svgElement } from "./dom.js";
import { barEnds, freshName, listed } from "./reading.js";
import { getAt, setAt } from "./store.js";
import { unitsOf } from "./vocabulary.js";

const [WIDTH, HEIGHT] = [1000, 520];
// In those units: how near a pointer must be to mean a joint or a bar, and the least spacing of the grid.
const [REACH, FINEST] = [14, 28];
// The structure takes this share of the board, which leaves room to add to it.
const FILLED = 0.65;
const EMPTY_BOARD = [
  [0, 0],
  [16, 4],
];
const TOOLS = {
  Bar: "Click from joint to joint; a click on the grid makes a joint. Click the last joint again, or press Escape, to stop.",
  Cable: "Click from joint to joint. A cable goes slack rather than push.",
  Member: "Click from joint to joint. A member carries bending.",
  Joint: "Click on the grid.",
  Support: "Click a joint for a pin, again for a roller, and so on to none.",
  Load: "Click a joint, then set the load in the margin.",
  Erase: "Click a joint, a bar or a support.",
};
const SYMBOLS = { pin: "l-11 20h22z m-17 20h34", roller: "l-11 20h22z m-17 26h34", fixed: "m-16 0h32v14h-32z" };
// A support is pointed at so far below its joint.
const FOOT = 18;

const listOf = (problem, key) => listed(key === "members" ? problem.members : problem.structure[key]);
const nameOf = (part, ends) => part.name ?? ends.join("-");

function distanceTo(at, [x1, y1], [x2, y2]) {
  const share = ((at[0] - x1) * (x2 - x1) + (at[1] - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1);
  const along = Math.min(Math.max(share, 0), 1);
  return Math.hypot(at[0] - x1 - along * (x2 - x1), at[1] - y1 - along * (y2 - y1));
}

function freshJoint(joints) {
  const names = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  return names.find((name) => !Object.hasOwn(joints, name)) ?? freshName(Object.keys(joints), "J").replace(" ", "_");
}

// A load that stood on several things stays on the others.
function unload(problem, key, name) {
  problem.loads = listed(problem.loads).filter((load) => {
    const index = listed(load[key]).indexOf(name);
    if (index < 0) return load[key] !== name;
    for (const each of key === "at" ? ["at", "down", "right"] : [key]) listed(load[each]).splice(index, 1);
    return load[key].length > 0;
  });
}

function erasePart(problem, { key, index, name }) {
  listOf(problem, key).splice(index, 1);
  unload(problem, "on", name);
}

export class Sketch {
  constructor(change, facts) {
    Object.assign(this, { change, facts, tool: "Bar", from: null, frame: null });
    const buttons = Object.keys(TOOLS).map((tool) =>
      element("button", { name: `tool ${tool}`, onclick: () => this.take(tool) }, tool),
    );
    byId("tools").append(...buttons);
    byId("sketch").setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
    byId("sketch").onclick = (event) => this.click(this.pointed(event));
    byId("sketch").onpointermove = (event) => this.hover(this.pointed(event));
    addEventListener("keydown", (event) => event.key === "Escape" && this.from && this.take(this.tool));
  }

  take(tool) {
    Object.assign(this, { tool, from: null });
    this.draw();
  }

  forget() {
    Object.assign(this, { frame: null, from: null });
  }

  reframe() {
    this.frame = null;
    this.draw();
  }

  pointed(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      byId("sketch").getScreenCTM().inverse(),
    );
    return [x, y];
  }

  onBoard([x, y]) {
    const { left, top, scale } = this.frame;
    return [(x - left) * scale, (top - y) * scale];
  }

  onGrid([x, y]) {
    const { left, top, scale, step } = this.frame;
    return [left + x / scale, top - y / scale].map((value) =>
      Number((Math.round(value / step) * step).toPrecision(12)),
    );
  }

  // The frame stays still while one draws.
  fit() {
    const places = this.joints.size > 1 ? [...this.joints.values()] : [...this.joints.values(), ...EMPTY_BOARD];
    const range = (axis) =>
      places.reduce(
        ([low, high], place) => [Math.min(low, place[axis]), Math.max(high, place[axis])],
        [Infinity, -Infinity],
      );
    const [[left, right], [bottom, top]] = [range(0), range(1)];
    const scale = FILLED / (Math.max((right - left) / WIDTH, (top - bottom) / HEIGHT) || 1 / HEIGHT);
    const decade = 10 ** Math.floor(Math.log10(FINEST / scale));
    const step = decade * [1, 2, 5, 10].find((each) => each * decade * scale >= FINEST);
    this.frame = { scale, step, left: (left + right - WIDTH / scale) / 2, top: (top + bottom + HEIGHT / scale) / 2 };
  }

  // Joints on members, and curved members, lie where Python last placed them.
  show(problem, placed) {
    const plain = (place) => Array.isArray(place) && place.every(Number.isFinite);
    const joints = Object.entries(problem.joints ?? {}).map(([name, place]) => [
      name,
      plain(place) ? place : getAt(placed, ["joints", name]),
    ]);
    this.problem = problem;
    this.joints = new Map(joints.filter(([, place]) => place));
    this.parts = ["members", "bars", "cables"].flatMap((key) =>
      listOf(problem, key).flatMap((part, index) => {
        const ends = barEnds(problem, part);
        if (!ends?.every((end) => this.joints.has(end))) return [];
        const name = nameOf(part, ends);
        const curve = key === "members" && part.shape && part.shape !== "straight" && getAt(placed, ["curves", name]);
        return [{ key, index, name, ends, points: curve || ends.map((end) => this.joints.get(end)) }];
      }),
    );
    if (!this.joints.has(this.from)) this.from = null;
    this.draw();
  }

  // By the names of their joints, though a file may give them by coordinates.
  supports() {
    const { supports = {} } = this.problem.structure;
    if (!Array.isArray(supports)) return typeof supports === "object" ? structuredClone(supports) : {};
    const jointAt = (at) => nearest(this.joints, ([, [x, y]]) => Math.hypot(x - at[0], y - at[1]), Infinity)[0];
    return Object.fromEntries(supports.map(({ at, ...support }) => [jointAt(at), support]));
  }

  gridLines() {
    const { step } = this.frame;
    const [[left, top], [right, bottom]] = [this.onGrid([0, 0]), this.onGrid([WIDTH, HEIGHT])];
    const ticks = (from, to) =>
      Array.from({ length: Math.round((to - from) / step) + 1 }, (_, index) =>
        Number((from + index * step).toFixed(9)),
      );
    const isNumbered = (value) => Math.round(value / step) % 2 === 0;
    const nodes = [];
    for (const value of ticks(left, right)) {
      const [x] = this.onBoard([value, 0]);
      nodes.push(svgElement("path", { class: "grid", d: `M${x} 0V${HEIGHT}` }));
      if (isNumbered(value) && x > FINEST)
        nodes.push(svgElement("text", { x, y: 16, "text-anchor": "middle" }, String(value)));
    }
    for (const value of ticks(bottom, top)) {
      const [, y] = this.onBoard([0, value]);
      nodes.push(svgElement("path", { class: "grid", d: `M0 ${y}H${WIDTH}` }));
      if (isNumbered(value) && y > FINEST) nodes.push(svgElement("text", { x: 5, y: y + 5 }, String(value)));
    }
    return [...nodes, svgElement("text", { x: 5, y: 16 }, unitsOf(this.problem).length)];
  }

  arrows() {
    return listed(this.problem.loads).flatMap((load) =>
      [load.at].flat().flatMap((name, index) => {
        if (!this.joints.has(name) || load.type === "moment") return [];
        const [right, down] = [load.right, load.down].map(
          (part) => parseFloat(Array.isArray(part) ? part[index] : part) || 0,
        );
        const turn = (Math.atan2(-right, down) * 180) / Math.PI;
        return svgElement("path", {
          class: "load",
          d: "M0 -58V-9m-6 -12l6 12l6 -12",
          transform: `translate(${this.onBoard(this.joints.get(name))}) rotate(${turn})`,
        });
      }),
    );
  }

  draw() {
    if (!this.frame) this.fit();
    for (const button of byId("tools").children) button.ariaPressed = String(button.textContent === this.tool);
    byId("hint").textContent = TOOLS[this.tool];
    const parts = this.parts.map(({ key, points }) =>
      svgElement("polyline", { class: key, points: points.map((point) => this.onBoard(point)).join(" ") }),
    );
    const held = Object.entries(this.supports()).filter(([name]) => this.joints.has(name));
    const supports = held.map(([name, support]) =>
      svgElement("path", {
        class: "support",
        d: `M${this.onBoard(this.joints.get(name))}${SYMBOLS[support.type ?? support] ?? ""}`,
      }),
    );
    const joints = [...this.joints].flatMap(([name, place]) => {
      const [x, y] = this.onBoard(place);
      return [
        svgElement("circle", { class: name === this.from ? "joint chosen" : "joint", cx: x, cy: y, r: 6 }),
        svgElement("text", { class: "name", x: x + 9, y: y - 10 }, name),
      ];
    });
    this.ghost = svgElement("g");
    byId("sketch").replaceChildren(...this.gridLines(), ...supports, ...parts, ...this.arrows(), ...joints, this.ghost);
  }

  jointNear(at, below = 0) {
    const apart = ([, place]) => Math.hypot(this.onBoard(place)[0] - at[0], this.onBoard(place)[1] + below - at[1]);
    return nearest(this.joints, apart, REACH)?.[0];
  }

  // The joint that is pointed at, or that stands on the nearest crossing of the grid.
  jointMeant(at) {
    return this.jointNear(at) ?? this.jointNear(this.onBoard(this.onGrid(at)));
  }

  hover(at) {
    if (["Support", "Load", "Erase"].includes(this.tool)) return;
    const place = this.joints.get(this.jointMeant(at)) ?? this.onGrid(at);
    const [x, y] = this.onBoard(place);
    const line = this.from
      ? [svgElement("path", { class: "ghost", d: `M${this.onBoard(this.joints.get(this.from))}L${x} ${y}` })]
      : [];
    const said = svgElement(
      "text",
      { x: x + 14, y: y + 24 },
      place.map((value) => Number(value.toPrecision(6))).join(", "),
    );
    this.ghost.replaceChildren(...line, svgElement("circle", { class: "ghost", cx: x, cy: y, r: 9 }), said);
  }

  click(at) {
    const joint = this.jointNear(at) ?? this.jointNear(at, FOOT);
    if (this.tool === "Erase") this.change((problem) => this.erase(problem, at));
    else if (!["Support", "Load"].includes(this.tool)) this.change((problem) => this.join(problem, at));
    else if (joint && this.tool === "Support") this.change((problem) => this.nextSupport(problem, joint));
    else if (joint) this.change((problem) => this.addLoad(problem, joint));
  }

  addLoad(problem, joint) {
    problem.loads = [...(problem.loads ?? []), { type: "point", at: joint, down: this.facts().force }];
  }

  join(problem, at) {
    let joint = this.jointMeant(at);
    if (joint === undefined) {
      joint = freshJoint(problem.joints ?? {});
      setAt(problem, ["joints", joint], this.onGrid(at));
    }
    if (this.tool === "Joint") return;
    const ends = [this.from, joint];
    this.from = joint === this.from ? null : joint;
    const isDrawn = this.parts.some((part) => ends.every((end) => part.ends.includes(end)));
    if (ends[0] === null || isDrawn || ends[0] === joint) return;
    if (this.tool === "Member") {
      problem.members = [...listOf(problem, "members"), { ends }];
      return;
    }
    const key = this.tool === "Bar" ? "bars" : "cables";
    problem.structure[key] = [
      ...listOf(problem, key),
      ends.every((end) => /^\w+$/.test(end)) ? ends.join("-") : { ends },
    ];
  }

  nextSupport(problem, joint) {
    // Only a member can be held against turning.
    const bends = this.parts.some(({ key, ends }) => key === "members" && ends.includes(joint));
    const kinds = ["pin", "roller", ...(bends ? ["fixed"] : [])];
    problem.structure.supports = this.supports();
    const support = getAt(problem, ["structure", "supports", joint]);
    setAt(problem, ["structure", "supports", joint], kinds[kinds.indexOf(support?.type ?? support) + 1]);
  }

  unsupport(problem, joint) {
    problem.structure.supports = this.supports();
    delete problem.structure.supports[joint];
    unload(problem, "support", joint);
  }

  erase(problem, at) {
    const [joint, foot] = [this.jointNear(at), this.jointNear(at, FOOT)];
    if (joint !== undefined) {
      for (const part of this.parts.filter(({ ends }) => ends.includes(joint)).reverse()) erasePart(problem, part);
      this.unsupport(problem, joint);
      unload(problem, "at", joint);
      for (const axis of ["x", "y"].filter((each) => problem.find?.[each]))
        problem.find[axis] = listed(problem.find[axis]).filter((name) => name !== joint);
      delete problem.joints[joint];
    } else if (foot !== undefined && Object.hasOwn(this.supports(), foot)) this.unsupport(problem, foot);
    else {
      const apart = ({ points }) =>
        Math.min(
          ...points.slice(1).map((point, index) => distanceTo(at, this.onBoard(points[index]), this.onBoard(point))),
        );
      const part = nearest(this.parts, apart, REACH);
      if (part) erasePart(problem, part);
    }
  }
}
