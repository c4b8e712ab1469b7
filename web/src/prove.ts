/** Takes a number from its formula to the checker's verdict, for both Prove and Learn. */

import { Activity } from "./activity.js";
import { button, byId, complain, element, fill } from "./dom.js";
import { Downloads } from "./downloads.js";
import { Pool } from "./pool.js";
import type { Estimate, Integer, Report } from "./protocol.js";
import { number, steps, story, undecided, verdict, wholeNumber } from "./report.js";
import { staircase } from "./staircase.js";
import { sentence } from "./text.js";

/** A run that is likely to take longer waits for the user's word. */
const SECONDS_WITHOUT_ASKING = 10;

interface Listeners {
  /** Hears each number that has been read, and null when there is none. */
  read(n: Integer | null): void;
  switchToDescent(): void;
}

export class Prover {
  readonly #result = byId("result", HTMLElement);
  readonly #activity = new Activity(byId("proving", HTMLElement), this.#result);
  readonly #downloads = new Downloads();
  readonly #pool = new Pool(1);
  readonly #listeners: Listeners;

  constructor(listeners: Listeners) {
    this.#listeners = listeners;
  }

  clear(): void {
    this.#activity.stop();
    this.#downloads.withdraw();
    this.#listeners.read(null);
    this.#show(null);
    complain(byId("n", HTMLElement), "");
    fill(byId("n-notes", HTMLElement));
  }

  start(formula: string, method: string): Promise<void> {
    this.clear();
    let n: Integer | null = null;
    return this.#activity.run(
      async (signal) => {
        const reading = this.#activity.stage("Reading the number.", signal);
        const read = await this.#pool.run("read", { formula }, reading);
        n = read.n;
        fill(byId("n-notes", HTMLElement), read.notes.map(sentence).join(" "));
        this.#listeners.read(n);
        const planning = this.#activity.stage("Estimating the time.", signal);
        const estimate = await this.#pool.run("estimate", { n: n.digits, method }, planning);
        if (estimate && estimate.seconds > SECONDS_WITHOUT_ASKING) this.#ask(n, method, estimate);
        else await this.#prove(n, method, estimate, signal);
      },
      (error) => {
        if (n === null && error !== null) complain(byId("n", HTMLElement), sentence(error));
        else this.#stopped(error, n);
      },
    );
  }

  #ask(n: Integer, method: string, estimate: Estimate): void {
    const go = () => {
      this.#result.focus();
      fill(this.#result);
      this.#activity.run(
        (signal) => this.#prove(n, method, estimate, signal),
        (error) => this.#stopped(error, n),
      );
    };
    const descend = () => {
      this.#result.focus();
      this.#listeners.switchToDescent();
    };
    const { prove, check, memory, descent } = estimate;
    const cost = `About ${prove} to prove and ${check} to check, in ${memory} of memory.`;
    const choices = element(
      "p",
      "buttons",
      button("Start", go, "primary"),
      descent && button(`Use descent instead: about ${descent}`, descend),
    );
    const head = element("p", "headline", element("strong", "", "A long run"), " ", number(n));
    fill(this.#result, element("div", "verdict estimate", head, element("p", "", cost), choices));
  }

  async #prove(n: Integer, method: string, estimate: Estimate | null, signal: AbortSignal) {
    const notes: string[] = [];
    const about = (time?: string) => (time === undefined ? "." : `, for about ${time}.`);
    const title = `Proving${about(estimate?.prove)}`;
    const proving = this.#activity.stage(title, signal, (note) => notes.push(note));
    const text = await this.#pool.run("prove", { n: n.digits, method }, proving);

    this.#downloads.offer(text, n);
    this.#show(undecided("the certificate is written, and the checker has yet to pass it", n));
    const checking = this.#activity.stage(`Checking${about(estimate?.check)}`, signal);
    const request = { text, expected: n.digits, audit: null };
    const report = await this.#pool.run("check", request, checking);
    this.#downloads.offerForeign(report.outcome === "prime");
    this.#show({ ...report, notes: [...notes, ...report.notes] });
  }

  #stopped(error: unknown, n: Integer | null): void {
    this.#show(undecided(error ?? "cancelled before the checker gave a verdict", n));
  }

  #show(report: Report | null): void {
    fill(this.#result, report && verdict(report));
    fill(byId("checked", HTMLElement), report && steps(report), report && wholeNumber(report));
    const parts = {
      descent: report && staircase(report.stairs),
      story: report?.story.length ? story(report.story) : null,
    };
    for (const [id, part] of Object.entries(parts)) {
      fill(byId(id, HTMLElement), part);
      byId(`${id}-part`, HTMLElement).hidden = part === null;
    }
    byId("to-story", HTMLElement).hidden = parts.story === null;
  }
}
