/** A line that says what is running, with its progress and a way to cancel it. */

import { button, element, fill } from "./dom.js";
import type { Watcher } from "./pool.js";

export class Activity {
  readonly #title = element("span");
  readonly #detail = element("span", "quiet");
  readonly #bar = element("progress");
  readonly #root: HTMLElement;
  readonly #result: HTMLElement;
  #running: AbortController | undefined;

  /** When the work ends, the keyboard's focus moves from `root` to `result`. */
  constructor(root: HTMLElement, result: HTMLElement) {
    this.#root = root;
    this.#result = result;
    this.#title.role = "status";
    this.#bar.ariaLabel = "Progress";
    const cancel = button("Cancel", () => this.#running?.abort());
    fill(root, element("p", "", this.#title, " ", this.#detail), this.#bar, cancel);
  }

  /** Replaces any earlier work. `stopped` hears why this work failed, or null if it was cancelled. */
  async run(
    work: (signal: AbortSignal) => Promise<void>,
    stopped: (error: unknown) => void,
  ): Promise<void> {
    this.stop();
    const running = new AbortController();
    this.#running = running;
    this.#root.hidden = false;
    try {
      await work(running.signal);
    } catch (error) {
      if (this.#running === running) stopped(running.signal.aborted ? null : error);
    }
    if (this.#running === running) this.stop();
  }

  /** Ends the work without a word. */
  stop(): void {
    this.#running?.abort();
    this.#running = undefined;
    if (this.#root.contains(document.activeElement)) this.#result.focus();
    this.#root.hidden = true;
  }

  /** Names the next stage. The bar then follows the job that gets the result as its watcher. */
  stage(title: string, signal: AbortSignal, note?: (text: string) => void): Watcher {
    signal.throwIfAborted();
    this.#title.textContent = title;
    this.show("", 0);
    return {
      signal,
      hear: (news) => ("note" in news ? note?.(news.note) : this.show(news.step, news.done)),
    };
  }

  /** A share of 0 is work of unknown length. */
  show(detail: string, share: number): void {
    this.#detail.textContent = detail;
    if (share > 0) this.#bar.value = share;
    else this.#bar.removeAttribute("value");
  }
}
