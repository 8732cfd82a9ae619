export const byId = (id) => document.getElementById(id);

// Children are nodes or strings, and strings stay text.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function nearest(things, distance, reach) {
  let found = null;
  for (const thing of things) {
    const apart = distance(thing);
    if (apart < reach) [found, reach] = [thing, apart];
  }
  return found;
}

// A pointer event's place in the drawing's own coordinates.
export function onSheet(event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(byId("handles").getScreenCTM().inverse());
}
