/** Saves a certificate, as it is or for another program. */

import { Activity } from "./activity.js";
import { byId, element } from "./dom.js";
import { Pool } from "./pool.js";
import type { Integer } from "./protocol.js";
import { sentence } from "./text.js";

const MILLISECONDS_TO_SAVE = 60_000;

function save(text: string, n: Integer, extension: string): string {
  const link = element("a");
  const stem = n.short === n.digits ? n.digits : `${n.bits}-bits-${n.digits.slice(-12)}`;
  link.download = `${stem}.${extension}`;
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), MILLISECONDS_TO_SAVE);
  return `The download is ${link.download}.`;
}

export class Downloads {
  readonly #root = byId("downloads", HTMLElement);
  readonly #foreign = [...this.#root.querySelectorAll<HTMLButtonElement>("button[value]")];
  readonly #said = byId("saved", HTMLElement);
  readonly #activity = new Activity(byId("converting", HTMLElement), this.#said);
  readonly #pool = new Pool(1);

  withdraw(): void {
    this.#activity.stop();
    this.#root.hidden = true;
    this.#said.textContent = "";
    this.offerForeign(false);
  }

  offer(text: string, n: Integer): void {
    this.#root.hidden = false;
    byId("download", HTMLButtonElement).onclick = () => {
      this.#said.textContent = save(text, n, "json");
    };
    for (const it of this.#foreign) it.onclick = () => this.#convert(text, n, it.value);
  }

  /** The other formats have certificates only for primes. */
  offerForeign(isPrime: boolean): void {
    for (const it of this.#foreign) it.hidden = !isPrime;
  }

  #convert(text: string, n: Integer, format: string): Promise<void> {
    const say = (message: unknown) => {
      this.#said.textContent = sentence(message);
    };
    this.#said.textContent = "";
    return this.#activity.run(
      async (signal) => {
        const converting = this.#activity.stage("Converting.", signal, say);
        const made = await this.#pool.run("convert", { text, format }, converting);
        const checking = this.#activity.stage("Checking the conversion.", signal);
        const request = { text: made.text, expected: n.digits, audit: null };
        const { outcome, detail } = await this.#pool.run("check", request, checking);
        if (outcome !== "prime")
          throw new Error(`the conversion did not pass its check: ${detail}`);
        say(save(made.text, n, made.extension));
      },
      (error) => say(error ?? "the conversion was cancelled"),
    );
  }
}
