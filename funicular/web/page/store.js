// The problem being edited, its history, and the copy that survives a reload.

const HISTORY = 200;

// Keys may be users' names, such as "__proto__", so only an object's own properties are read and written.
const own = (holder, key) => (holder && Object.hasOwn(holder, key) ? holder[key] : undefined);

function put(holder, key, value) {
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
  return value;
}

export const getAt = (problem, path) => path.reduce(own, problem);

export function setAt(problem, path, value) {
  const holder = path.slice(0, -1).reduce((inner, key) => own(inner, key) ?? put(inner, key, {}), problem);
  if (value === undefined) delete holder[path.at(-1)];
  else put(holder, path.at(-1), value);
}

// A copy with the edits that Python asks for.
export function withEdits(problem, edits) {
  if (!edits.length) return problem;
  const copy = structuredClone(problem);
  for (const { path, value } of edits) setAt(copy, path, value);
  return copy;
}

export class Store {
  constructor(key, problem, version) {
    this.key = `funicular ${key}`;
    const fresh = { problem, loaded: problem, version, past: [], future: [] };
    Object.assign(this, JSON.parse(sessionStorage.getItem(this.key)) ?? fresh);
  }

  get edited() {
    return JSON.stringify(this.problem) !== JSON.stringify(this.loaded);
  }

  // False if the browser has no room for the edits.
  save() {
    const { problem, loaded, version, past, future } = this;
    for (const history of [
      { past, future },
      { past: [], future: [] },
    ]) {
      try {
        sessionStorage.setItem(this.key, JSON.stringify({ problem, loaded, version, ...history }));
        return true;
      } catch {
        sessionStorage.removeItem(this.key);
      }
    }
    return false;
  }

  commit(problem) {
    if (JSON.stringify(problem) === JSON.stringify(this.problem)) return;
    this.past = [...this.past, this.problem].slice(-HISTORY);
    this.future = [];
    this.problem = problem;
  }

  load(problem, version) {
    this.commit(problem);
    Object.assign(this, { loaded: problem, version });
  }

  travel(from, to) {
    if (!from.length) return;
    to.push(this.problem);
    this.problem = from.pop();
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }
}
