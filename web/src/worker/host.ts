/** The functions that the WebAssembly module imports. */

import type { Reply } from "../protocol.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;

let last = { step: "", time: 0 };
let panic: string | undefined;

export function reply(message: Reply): void {
  postMessage(message);
}

export function progress(step: string, done: number): void {
  const time = performance.now();
  if (step === last.step && time - last.time < MILLISECONDS_BETWEEN_REPORTS) return;
  last = { step, time };
  reply({ news: { step, done } });
}

export function note(text: string): void {
  reply({ news: { note: text } });
}

export function panicked(message: string): void {
  panic = message;
}

/** Why the module stopped dead. Rust does so without a panic only when it can get no memory. */
export function causeOf(crash: unknown): string {
  const isTrap = crash instanceof WebAssembly.RuntimeError && /unreachable/i.test(crash.message);
  if (panic === undefined && (isTrap || /out of memory|allocat/i.test(String(crash)))) {
    return "the browser has too little memory for this; close other tabs, or use the command-line programs";
  }
  return `the worker crashed (${panic ?? String(crash)})`;
}
