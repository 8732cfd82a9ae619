// Talking to Python. One view is asked for at a time and only the newest wish waits, so answers keep their order.

import { byId } from "./dom.js";

const GONE = "The server does not answer. Your edits are kept: start `funicular explore` again on this port.";

async function post(route, request) {
  const reply = await fetch(route, { method: "POST", body: JSON.stringify(request) }).catch(() => null);
  if (!reply) throw new Error(GONE);
  if (reply.ok) return reply;
  const refusal = await reply.json().catch(() => null);
  throw Object.assign(new Error(refusal?.error ?? `The server failed (${reply.status}).`), { faults: refusal?.faults });
}

// In milliseconds: the banner shows only once the wait can be felt, so that a drag does not flicker.
// A CSS delay would do that too, but while one runs the browser holds each new drawing for its next tick.
const FELT = 400;
let jobs = 0;
let bannerTimer;

async function whileBusy(job) {
  if (!jobs)
    bannerTimer = setTimeout(() => {
      byId("busy").hidden = false;
    }, FELT);
  jobs += 1;
  document.body.ariaBusy = "true";
  try {
    return await job();
  } finally {
    jobs -= 1;
    document.body.ariaBusy = String(jobs > 0);
    if (!jobs) {
      clearTimeout(bannerTimer);
      byId("busy").hidden = true;
    }
  }
}

export const viewOf = (request) => whileBusy(async () => (await post("view", request)).json());

export const inUnits = (problem, units) =>
  whileBusy(async () => (await (await post("convert", { problem, units })).json()).problem);

export class Engine {
  constructor(show, refuse) {
    Object.assign(this, { show, refuse, waiting: null, busy: false });
  }

  ask(request) {
    this.waiting = request;
    if (this.busy) return;
    this.busy = true;
    this.answered = whileBusy(() => this.answerAll());
  }

  async answerAll() {
    while (this.waiting) {
      const asked = this.waiting;
      this.waiting = null;
      try {
        const answer = await (await post("view", asked)).json();
        // In a drag an older drawing is still a step on the way; otherwise it is only out of date.
        if (!this.waiting || (asked.held && this.waiting.held)) this.show(answer, asked);
      } catch (error) {
        if (!this.waiting || asked.held) this.refuse(error, asked);
      }
    }
    this.busy = false;
  }
}

export async function download(problem, format, stem, step) {
  const address = URL.createObjectURL(
    await whileBusy(async () => (await post("download", { problem, format, step })).blob()),
  );
  Object.assign(document.createElement("a"), { href: address, download: `${stem}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

export function send(files, request) {
  return whileBusy(async () => {
    const contents = await Promise.all(files.map(async (file) => [file.name, await inBase64(file)]));
    return (await post("open", { ...request, files: Object.fromEntries(contents) })).json();
  });
}

export async function source(version = "") {
  return (await fetch(`source?version=${version}`)).json();
}
