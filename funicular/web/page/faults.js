// Python names a fault by its key in a file. Here it is said in the margin's words, and at its field.

import { byId, element } from "./dom.js";
import { schema } from "./vocabulary.js";

// The name of a table in brackets, as in "[masonry]", unless the brackets are those of a list.
const TABLE_NAME = new RegExp(
  String.raw`(?<![=\w] ?[[,]|= )\[\[?(${Object.keys(schema.properties).join("|")})\]\]?( table)?`,
  "g",
);
const WORDS = [
  [/this key is missing; add it/, "fill this in"],
  [/this key is missing/, "this is needed"],
  [/(remove (this|the) key|leave this key out)/, "empty this field"],
  [/this key/g, "this field"],
  [/, or a file$/, ""],
  [TABLE_NAME, "“$1”"],
  [/\bloads\[(\d+)\]/g, (_, index) => `load ${Number(index) + 1}`],
];

const plainly = (cause) => WORDS.reduce((text, [pattern, words]) => text.replace(pattern, words), cause);

// "loads[0].down" is "Load 1, down".
export function inWords({ key, cause }) {
  const place = key.replace(/s?\[(\d+)\]/g, (_, index) => ` ${Number(index) + 1}`).replaceAll(".", ", ");
  const said = [place, plainly(cause)].filter(Boolean).join(": ");
  return said[0].toUpperCase() + said.slice(1);
}

export function clearFaults() {
  for (const note of byId("editor").querySelectorAll(".fault")) note.remove();
  for (const control of byId("editor").querySelectorAll("[aria-invalid]")) control.ariaInvalid = null;
}

export function markFaults(faults) {
  clearFaults();
  const places = [...byId("editor").querySelectorAll("[data-place]")];
  for (const { key, cause } of faults) {
    const path = `${key.replace(/\[(\d+)\]/g, ".$1")}.`;
    const holders = places.filter(({ dataset }) => path.startsWith(`${dataset.place}.`));
    const [holder] = holders.sort((one, other) => other.dataset.place.length - one.dataset.place.length);
    if (!holder) continue;
    const note = element("span", { className: "fault" }, plainly(cause));
    if (holder.matches("label")) {
      holder.querySelector("input, select, textarea").ariaInvalid = "true";
      holder.append(note);
    } else holder.firstChild.after(note);
    const details = holder.closest("details");
    if (details) details.open = true;
  }
}
