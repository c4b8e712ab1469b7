/** A worker: it does one job at a time, by calling the WebAssembly module. */

import type { Input, Jobs, Request } from "../protocol.js";
import start, * as aks from "../wasm/aks.js";
import { causeOf, reply } from "./host.js";

/** A module's memory never shrinks, so only ending its worker gives it back. */
const MOST_IDLE_BYTES = 128 << 20;
const MOST_FILE_MEBIBYTES = 256;

/** The module refuses bad input by throwing a sentence, and so does this. */
async function bytesOf(file: Blob): Promise<Uint8Array> {
  if (file.size > MOST_FILE_MEBIBYTES << 20) {
    throw `the file is larger than ${MOST_FILE_MEBIBYTES} MiB; use aks-check for it`;
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw "the browser cannot read this; it may have changed since it was chosen";
  }
}

/** Each gives JSON. */
const jobs: { [K in keyof Jobs]: (input: Input<K>) => string | Promise<string> } = {
  read: ({ formula }) => aks.read(formula),
  estimate: ({ n, method }) => aks.estimate(n, method),
  prove: ({ n, method }) => aks.prove(n, method),
  split: async ({ file, name }) => aks.split(await bytesOf(file), /\.jsonl$/i.test(name)),
  check: ({ text, expected, audit }) => aks.check(text, expected, audit && JSON.stringify(audit)),
  convert: ({ text, format }) => aks.convert(text, format),
  draw: ({ n, r, a }) => aks.draw(n, r, a),
};

async function work<K extends keyof Jobs>({ module, job, input }: Request<K>): Promise<void> {
  try {
    const { memory } = await start({ module_or_path: module });
    const output: unknown = JSON.parse(await jobs[job](input));
    reply({ output, spent: memory.buffer.byteLength > MOST_IDLE_BYTES });
  } catch (error) {
    const isRefusal = typeof error === "string";
    reply({ failure: isRefusal ? error : causeOf(error), spent: !isRefusal });
  }
}

addEventListener("message", (event: MessageEvent<Request>) => work(event.data));
