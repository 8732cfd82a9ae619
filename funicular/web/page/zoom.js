// Zoom makes the paper wider, and panning scrolls it, so that all that is drawn on it keeps its coordinates.

import { byId } from "./dom.js";

const [LEAST, MOST, STEP] = [0.4, 8, 1.4];
// A pointer that has moved fewer pixels than this has pointed, and not panned.
const STILL = 6;
// The zoom doubles for so many pixels of the wheel.
const WHEEL = 300;

export class Zoom {
  constructor(fitted) {
    Object.assign(this, { factor: 1, pointers: new Map(), travelled: 0 });
    const scroll = byId("scroll");
    byId("zoom-in").onclick = () => this.to(this.factor * STEP);
    byId("zoom-out").onclick = () => this.to(this.factor / STEP);
    byId("zoom-fit").onclick = () => {
      byId("paper").classList.add("whole");
      this.to(1);
      scroll.scrollTo(0, 0);
      fitted();
    };
    scroll.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    scroll.onpointerdown = (event) => {
      this.travelled = 0;
      const onScrollbar = event.target === scroll && event.pointerType === "mouse";
      if (!event.button && !onScrollbar && !event.target.closest(".handle"))
        this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    };
    addEventListener("pointermove", (event) => this.move(event));
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    scroll.addEventListener("click", (event) => this.travelled > STILL && event.stopPropagation(), { capture: true });
  }

  // A touchpad's pinch comes as the wheel with Ctrl.
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.to(this.factor * 2 ** (-event.deltaY / WHEEL), { x: event.clientX, y: event.clientY });
  }

  move(event) {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    const here = { x: event.clientX, y: event.clientY };
    const other = [...this.pointers.values()].find((each) => each !== last);
    const apart = (one, two) => Math.max(Math.hypot(one.x - two.x, one.y - two.y), 1);
    this.pointers.set(event.pointerId, here);
    this.travelled += apart(here, last);
    if (other) this.to((this.factor * apart(here, other)) / apart(last, other), other);
    else byId("scroll").scrollBy(last.x - here.x, last.y - here.y);
  }

  // What is under `fixed` stays there.
  to(factor, fixed) {
    const [scroll, paper] = [byId("scroll"), byId("paper")];
    const [view, before] = [scroll.getBoundingClientRect(), paper.getBoundingClientRect()];
    const { x, y } = fixed ?? { x: view.x + view.width / 2, y: view.y };
    this.factor = Math.min(Math.max(factor, LEAST), MOST);
    paper.style.setProperty("--zoom", this.factor);
    const after = paper.getBoundingClientRect();
    const grown = after.width / before.width;
    scroll.scrollBy(after.x + (x - before.x) * grown - x, after.y + (y - before.y) * grown - y);
  }
}
