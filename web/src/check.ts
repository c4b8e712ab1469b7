/** Checks files and pasted text, with their certificates spread over the workers. */

import { Activity } from "./activity.js";
import { byId, complain, fill } from "./dom.js";
import { Entry } from "./entry.js";
import { named, type Source } from "./files.js";
import { Pool } from "./pool.js";
import type { Audit, Input, Outcome, Piece, Report } from "./protocol.js";
import { undecided } from "./report.js";
import { counted, plainName, sentence } from "./text.js";

const MOST_WORKERS = 8;
/** In a longer list, only the entries that went wrong start open. */
const MOST_OPEN = 3;
const TALLIES: Record<Outcome, string> = {
  prime: "proved prime",
  composite: "composite",
  audited: "only audited",
  invalid: "invalid",
  unreadable: "not read",
  unexpected: "about another number",
  undecided: "not decided",
};

type Demands = Omit<Input<"check">, "text">;

export class Checker {
  readonly #pasted = byId("pasted", HTMLTextAreaElement);
  readonly #expected = byId("expected", HTMLInputElement);
  readonly #scope = byId("scope", HTMLSelectElement);
  readonly #part = byId("part", HTMLInputElement);
  readonly #tally = byId("tally", HTMLElement);
  readonly #list = byId("entries", HTMLElement);
  readonly #activity = new Activity(byId("checking", HTMLElement), this.#tally);
  readonly #pool = new Pool(Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS));
  /** A dropped folder takes time to list. */
  #files: Promise<Source[]> | null = null;

  constructor() {
    const chooser = byId("files", HTMLInputElement);
    chooser.addEventListener("change", () => {
      if (chooser.files?.length) this.take(Promise.resolve([...chooser.files].map(named)));
      // So that choosing the same file again is a change too.
      chooser.value = "";
    });
    this.#pasted.addEventListener("input", () => {
      this.#files = null;
      fill(byId("chosen", HTMLElement));
    });
    // A verdict must not stand beside a question that it does not answer.
    for (const field of [this.#pasted, this.#expected, this.#scope, this.#part])
      field.addEventListener("input", () => this.#clear());
    this.#scope.addEventListener("change", () => this.#showPart());
    this.#showPart();
    byId("check-form", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.#start();
    });
  }

  /** Checks these files, in place of whatever was there. */
  take(files: Promise<Source[]>): void {
    this.#pasted.value = "";
    this.#files = files;
    this.#start();
  }

  #showPart(): void {
    const label = this.#scope.selectedOptions[0]?.dataset.asks;
    byId("part-field", HTMLElement).hidden = label === undefined;
    fill(byId("part-label", HTMLElement), label ?? "");
  }

  #clear(): void {
    this.#activity.stop();
    fill(this.#list);
    fill(this.#tally);
    fill(byId("expected-notes", HTMLElement));
  }

  #start(): void {
    this.#clear();
    for (const field of [this.#pasted, this.#expected, this.#part]) complain(field, "");
    const text = this.#pasted.value;
    const files = text.trim()
      ? Promise.resolve([{ name: "pasted text", file: new Blob([text]) }])
      : this.#files;
    const scope = this.#scope.value;
    const isPart = scope === "link" || scope === "congruence";
    if (files === null) {
      complain(this.#pasted, "Choose a file, or paste a certificate.");
    } else if (isPart && !this.#part.validity.valid) {
      complain(this.#part, `Give a whole number from 0 to ${this.#part.max}.`);
    } else {
      const part = { [scope]: this.#part.valueAsNumber } as Audit;
      const audit = isPart ? part : scope ? { step: scope } : null;
      this.#activity.run(
        (signal) => this.#check(files, audit, signal),
        (error) => fill(this.#tally, sentence(error ?? "cancelled")),
      );
    }
  }

  async #check(
    listing: Promise<Source[]>,
    audit: Audit | null,
    signal: AbortSignal,
  ): Promise<void> {
    const reading = this.#activity.stage("Reading.", signal);
    const files = await listing;
    signal.throwIfAborted();
    const [first] = files;
    if (first === undefined) throw new Error("there is no file in what was dropped");
    const names = files.length > 1 ? counted(files.length, "file") : plainName(first.name);
    fill(byId("chosen", HTMLElement), listing === this.#files ? names : null);
    const formula = this.#expected.value;
    let expected = null;
    try {
      if (formula.trim()) expected = await this.#pool.run("read", { formula }, reading);
    } catch (error) {
      signal.throwIfAborted();
      return complain(this.#expected, sentence(error));
    }
    fill(byId("expected-notes", HTMLElement), (expected?.notes ?? []).map(sentence).join(" "));
    const found = await Promise.all(files.map((file) => this.#split(file, signal)));
    this.#activity.stage("Checking.", signal);
    const reports = found.filter((pieces) => pieces.length === 0).length;
    if (reports === files.length) throw new Error("a report of aks-check is no certificate");
    const demands = { expected: expected?.n.digits ?? null, audit };
    const tally = await this.#checkAll(found.flat(), demands, signal);
    const rest = reports > 0 ? ` Passed over ${counted(reports, "report")} of aks-check.` : "";
    if (tally !== null) fill(this.#tally, tally + rest);
  }

  async #split(source: Source, signal: AbortSignal): Promise<[Entry, Piece][]> {
    const pieces = await this.#pool
      .run("split", source, { signal })
      .catch((error: unknown) => [{ line: 1, refusal: sentence(error) }]);
    const place = (piece: Piece) => (pieces.length > 1 ? `, line ${piece.line}` : "");
    return pieces.map((piece) => [new Entry(plainName(source.name) + place(piece)), piece]);
  }

  /** Gives the tally, unless a later check has taken over the list. */
  async #checkAll(
    all: [Entry, Piece][],
    demands: Demands,
    signal: AbortSignal,
  ): Promise<string | null> {
    for (const [entry] of all) this.#list.append(entry.node);
    const counts = new Map<string, number>();
    let finished = 0;
    const checkOne = async ([entry, piece]: [Entry, Piece]) => {
      const report = await this.#judge(entry, piece, demands, signal);
      entry.finish(report);
      const wentWrong = !["prime", "composite", "audited"].includes(report.outcome);
      if (all.length <= MOST_OPEN || wentWrong) entry.open();
      counts.set(report.outcome, (counts.get(report.outcome) ?? 0) + 1);
      finished += 1;
      if (!signal.aborted)
        this.#activity.show(`${finished} of ${all.length}`, finished / all.length);
    };
    await Promise.all(all.map(checkOne));
    if (!all[0]?.[0].node.isConnected) return null;
    const tallies = Object.entries(TALLIES).filter(([outcome]) => counts.has(outcome));
    const said = tallies.map(([outcome, words]) => `${counts.get(outcome)} ${words}`);
    return `${counted(all.length, "result")}: ${said.join(", ")}.`;
  }

  async #judge(entry: Entry, piece: Piece, demands: Demands, signal: AbortSignal): Promise<Report> {
    if ("refusal" in piece) return { ...undecided(piece.refusal), outcome: "unreadable" };
    try {
      const request = { text: piece.text, ...demands };
      return await this.#pool.run("check", request, { signal, hear: (news) => entry.hear(news) });
    } catch (error) {
      return undecided(signal.aborted ? "cancelled before the checker gave a verdict" : error);
    }
  }
}
