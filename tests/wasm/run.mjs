// Usage: node run.mjs MODULE prove|check < REQUEST. src/lib.rs says what goes in and out.
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} resize
 * @property {() => number} length
 * @property {() => void} prove
 * @property {() => void} check
 */

const [path, command] = process.argv.slice(2);
if (path === undefined || (command !== "prove" && command !== "check")) {
  throw new Error("expected MODULE prove, or MODULE check");
}

// With no imports, the module can reach no clock, file or thread. One that asks for any fails here.
const { instance } = await WebAssembly.instantiate(readFileSync(path), {});
const wasm = /** @type {Exports} */ (instance.exports);

/** @type {(length: number) => Uint8Array} */
const view = (length) => {
  // First, since memory that grows gets a new buffer. The address comes back signed.
  const address = wasm.resize(length) >>> 0;
  return new Uint8Array(wasm.memory.buffer, address, length);
};

const request = await buffer(process.stdin);
view(request.length).set(request);
try {
  wasm[command]();
  process.stdout.write(view(wasm.length()));
} catch (trap) {
  process.stderr.write(view(wasm.length()));
  throw trap;
}
