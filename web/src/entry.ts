/** One certificate in the list of results. */

import { element, fill } from "./dom.js";
import type { News, Report } from "./protocol.js";
import { badge, disclosure, number, remarks, steps, story, wholeNumber } from "./report.js";
import { staircase } from "./staircase.js";
import { sentence } from "./text.js";

export class Entry {
  readonly node = element("li", "verdict waiting");
  readonly #source: HTMLElement;
  readonly #state = element("span", "quiet", "Waiting");
  #details: HTMLDetailsElement | undefined;

  constructor(label: string) {
    this.#source = element("span", "source", label);
    fill(this.node, element("p", "headline", this.#state, " ", this.#source));
  }

  hear(news: News): void {
    if ("note" in news) this.node.append(element("p", "quiet", sentence(news.note)));
    else this.#state.textContent = `Checking ${news.step}, ${Math.floor(100 * news.done)}%`;
  }

  finish(report: Report): void {
    const { outcome, n } = report;
    const head = [badge(outcome), " ", n && number(n), " ", this.#source];
    this.node.className = `verdict ${outcome}`;
    if (report.steps.length === 0) {
      fill(this.node, element("p", "headline", ...head), ...remarks(report));
      return;
    }
    const details = element("details", "", element("summary", "headline", ...head));
    // An archive has thousands of these, and few are opened.
    const tell = () => {
      const told = report.story.length ? disclosure("In words", story(report.story)) : null;
      const parts = [steps(report), staircase(report.stairs), wholeNumber(report), told];
      details.append(element("div", "", ...remarks(report), ...parts));
    };
    details.addEventListener("toggle", tell, { once: true });
    fill(this.node, details);
    this.#details = details;
  }

  open(): void {
    if (this.#details) this.#details.open = true;
  }
}
