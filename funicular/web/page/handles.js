// Dragging, by pointer or by arrow keys. The server says what each handle changes.

import { byId, nearest, onSheet, svgElement } from "./dom.js";
import { setAt } from "./store.js";
import { kindOf } from "./vocabulary.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// A joint keeps its x, or its y, until the pointer has moved so far that way, so that a level chord stays level.
const STEADY = 5;

function draggedValue(edit, dx, dy) {
  if ("value" in edit) return structuredClone(edit.value) ?? undefined;
  const change = edit.x * dx + edit.y * dy;
  let value = edit.base + change;
  // A force that is nearly upright, or nearly level, stays exactly so.
  if (Math.abs(value) < (edit.sticky ?? 0) * Math.hypot(edit.x, edit.y) && (change || !edit.base)) return 0;
  if (edit.over) return Number((edit.over / Math.max(value, edit.least)).toFixed(Math.max(edit.digits, 0)));
  if (change) value = Number((Math.round(value * 10 ** edit.digits) / 10 ** edit.digits).toPrecision(15));
  value = Math.min(Math.max(value, edit.least ?? -Infinity), edit.most ?? Infinity);
  return edit.along ? { s: value } : value;
}

// The joint that a load has been dragged to.
function landing({ handle, joints, dx, dy }) {
  const from = joints.find((each) => each.joint === handle.onto.from);
  return nearest(joints, ({ x, y }) => Math.hypot(x - from.x - dx, y - from.y - dy), Infinity);
}

// An arrow key takes a load to the next joint that way, by preference one straight ahead.
function hop(drag, [right, down]) {
  const here = landing(drag);
  const from = drag.joints.find((each) => each.joint === drag.handle.onto.from);
  const ahead = ({ x, y }) => (x - here.x) * right + (y - here.y) * down;
  const aside = ({ x, y }) => Math.abs((x - here.x) * down - (y - here.y) * right);
  const next =
    nearest(
      drag.joints.filter((each) => ahead(each) > 1),
      (each) => ahead(each) + 3 * aside(each),
      Infinity,
    ) ?? here;
  return [next.x - from.x, next.y - from.y];
}

function restate(own, { drop = [], set }) {
  for (const key of drop) delete own[key];
  Object.assign(own, structuredClone(set));
}

// Beyond the load line the pole's distance is again a thrust: that of the cable for an arch, and the reverse.
function turnedOver({
  start,
  handle: {
    across,
    edits: [thrust],
  },
  dx,
  dy,
}) {
  const { [kindOf(start)]: own, ...rest } = structuredClone(start);
  restate(own, across);
  own.thrust = draggedValue({ ...thrust, base: -thrust.base }, -dx, -dy);
  return { ...rest, [across.kind]: own };
}

function dragged(drag) {
  const { start, handle, dx, dy } = drag;
  if (handle.across && handle.edits[0].base + handle.edits[0].x * dx < 0) return turnedOver(drag);
  const problem = structuredClone(start);
  restate(problem[kindOf(problem)], handle);
  for (const edit of handle.edits) setAt(problem, edit.path, draggedValue(edit, dx, dy));
  if (handle.onto) setAt(problem, handle.onto.path, landing(drag).joint);
  return problem;
}

export class Handles {
  // begin() gives the problem that the handles belong to, move(problem) previews, and end(problem) commits.
  constructor(actions) {
    Object.assign(this, { actions, shown: new Map(), drag: null });
  }

  // While the drawing keeps up with the pointer, only the ring that is held is shown.
  veil() {
    byId("handles").classList.add("veiled");
  }

  show(handles) {
    byId("handles").classList.remove("veiled");
    const names = new Set(handles.map((handle) => handle.name));
    for (const [name, { node }] of this.shown) {
      if (names.has(name) || name === this.drag?.handle.name) continue;
      node.remove();
      this.shown.delete(name);
    }
    for (const handle of handles) {
      // Nodes are kept from one drawing to the next, and with them the focus and the pointer.
      const node = this.shown.get(handle.name)?.node ?? this.made(handle);
      node.setAttribute("transform", `translate(${handle.x} ${handle.y})`);
      this.shown.set(handle.name, { node, handle });
    }
  }

  // A ring that followed the pointer to where there is no solution returns to the drawing.
  putBack() {
    this.show([...this.shown.values()].map(({ handle }) => handle));
  }

  made({ name, kind }) {
    const circles = ["reach", "ring"].map((part) => svgElement("circle", { class: part, r: 9 }));
    const attributes = { class: `handle ${kind}`, tabindex: 0, role: "button", "aria-label": name };
    const node = svgElement("g", attributes, svgElement("title", {}, name), ...circles);
    node.onpointerdown = (event) => {
      this.finish();
      // The reaches of rings overlap, above all for a finger, and the one on top need not be the one that is meant.
      const at = onSheet(event);
      const rings = [this.shown.get(name), ...this.shown.values()].filter(({ handle }) => handle.kind !== "found");
      const meant = nearest(rings, ({ handle }) => Math.hypot(handle.x - at.x, handle.y - at.y), Infinity);
      if (event.button || !this.begin(meant.handle.name)) return;
      this.drag.from = at;
      meant.node.setPointerCapture(event.pointerId);
    };
    node.onpointermove = (event) => {
      if (!this.drag?.from || !node.hasPointerCapture(event.pointerId)) return;
      const at = onSheet(event);
      const steadied = (moved) => ("joint" in this.drag.handle && Math.abs(moved) < STEADY ? 0 : moved);
      this.move(steadied(at.x - this.drag.from.x), steadied(at.y - this.drag.from.y));
    };
    node.onpointerup = node.onpointercancel = () => this.finish();
    node.addEventListener("focusout", () => this.drag?.from || this.finish());
    node.onkeydown = (event) => this.key(event, name);
    byId("handles").append(node);
    return node;
  }

  key(event, name) {
    if (event.key === "Escape" && this.drag) this.drag.problem = this.drag.start;
    if (event.key === "Escape") return this.finish();
    if (!(event.key in ARROWS) || !(this.drag ?? this.begin(name))) return;
    event.preventDefault();
    const [right, down] = ARROWS[event.key].map((way) => way * (event.shiftKey ? 20 : 4));
    if (this.drag.handle.onto) this.move(...hop(this.drag, ARROWS[event.key]));
    else this.move(this.drag.dx + right, this.drag.dy + down);
    // Presses in quick succession are one drag, and one step to undo.
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.finish(), 500);
  }

  begin(name) {
    const start = this.actions.begin();
    const joints = [...this.shown.values()].map(({ handle }) => handle).filter((handle) => "joint" in handle);
    for (const [each, { node }] of this.shown) node.classList.toggle("held", each === name);
    this.drag = start && { start, handle: this.shown.get(name).handle, joints, dx: 0, dy: 0 };
    return this.drag;
  }

  move(dx, dy) {
    Object.assign(this.drag, { dx, dy });
    const { handle } = this.drag;
    this.drag.problem = dragged(this.drag);
    this.actions.move(this.drag.problem);
    this.shown.get(handle.name).node.setAttribute("transform", `translate(${handle.x + dx} ${handle.y + dy})`);
  }

  finish() {
    clearTimeout(this.pause);
    const problem = this.drag?.problem;
    this.drag = null;
    if (problem) this.actions.end(problem);
  }
}
