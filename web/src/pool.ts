/** Runs jobs in workers. A job is cancelled by ending its worker, so it stops at once. */

import type { Input, Jobs, News, Output, Reply, Request } from "./protocol.js";

export interface Watcher {
  signal: AbortSignal;
  hear?: (news: News) => void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("wasm/aks_bg.wasm", import.meta.url)).catch(() => null);
  if (!response?.ok) throw new Error("the page could not load its WebAssembly; try again");
  // Not streamed, since some hosts do not know the file's type.
  const bytes = await response.arrayBuffer();
  try {
    return await WebAssembly.compile(bytes);
  } catch (error) {
    throw new Error(`this browser cannot run the page's WebAssembly, which needs SIMD (${error})`);
  }
}

/** The one module that all workers share. A failure is tried again next time. */
export function load(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

interface Policy {
  createScriptURL(url: string): string;
}
declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy } | undefined;

/** A worker that starts from a blob inherits the page's Content-Security-Policy. No other does. */
function workerAddress(): string {
  const source = `import ${JSON.stringify(new URL("worker/main.js", import.meta.url))};`;
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  if (typeof trustedTypes === "undefined") return address;
  const policy = trustedTypes.createPolicy("worker", { createScriptURL: () => address });
  return policy.createScriptURL(address);
}

const WORKER = workerAddress();

export class Pool {
  readonly #idle: Worker[] = [];
  readonly #waiting: (() => void)[] = [];
  #room: number;

  constructor(size: number) {
    this.#room = size;
  }

  /** Jobs start in the order of the calls. It fails with a sentence for the user. */
  async run<K extends keyof Jobs>(job: K, input: Input<K>, watcher: Watcher): Promise<Output<K>> {
    if (this.#room > 0) this.#room -= 1;
    else await new Promise<void>((resume) => this.#waiting.push(resume));
    try {
      const module = await load();
      watcher.signal.throwIfAborted();
      return (await this.#send({ module, job, input }, watcher)) as Output<K>;
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#room += 1;
    }
  }

  #send(request: Request, { signal, hear }: Watcher): Promise<unknown> {
    const worker = this.#idle.pop() ?? new Worker(WORKER, { type: "module" });
    return new Promise((resolve, reject) => {
      const release = (spent: boolean) => {
        signal.removeEventListener("abort", cancel);
        worker.onmessage = worker.onerror = null;
        if (spent) worker.terminate();
        else this.#idle.push(worker);
      };
      const cancel = () => {
        release(true);
        reject(signal.reason);
      };
      signal.addEventListener("abort", cancel);
      worker.onerror = (event) => {
        event.preventDefault();
        release(true);
        reject(new Error(`the worker crashed (${event.message ?? "it could not start"})`));
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("news" in data) return hear?.(data.news);
        release(data.spent);
        if ("failure" in data) reject(new Error(data.failure));
        else resolve(data.output);
      };
      worker.postMessage(request);
    });
  }
}
