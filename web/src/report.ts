/** Shows what the checker found: the verdict, the steps, and the proof in words. */

import { type Child, element } from "./dom.js";
import type { Integer, Outcome, Report, Section, Status } from "./protocol.js";
import { counted, sentence, typeset } from "./text.js";

/** Each outcome has its own words, mark and colour, so that none rests on colour alone. */
export const OUTCOMES: Record<Outcome, { words: string; mark: string }> = {
  prime: { words: "Proved prime", mark: "✓" },
  composite: { words: "Composite", mark: "÷" },
  audited: { words: "Audit only, not a proof", mark: "…" },
  invalid: { words: "Invalid certificate", mark: "✕" },
  unreadable: { words: "Could not be read", mark: "!" },
  unexpected: { words: "Not the expected number", mark: "≠" },
  undecided: { words: "Nothing decided", mark: "?" },
};

const STATUSES: Record<Status, string> = {
  held: "held",
  chosen: "chosen part held",
  failed: "failed",
  unchecked: "not checked",
};

/** A report for work that the checker did not finish. */
export function undecided(why: unknown, n: Integer | null = null): Report {
  const detail = sentence(why);
  return { outcome: "undecided", n, detail, notes: [], steps: [], story: [], stairs: [] };
}

export function badge(outcome: Outcome): HTMLElement {
  const mark = element("span", "mark", OUTCOMES[outcome].mark);
  mark.ariaHidden = "true";
  return element("strong", "badge", mark, element("span", "words", OUTCOMES[outcome].words));
}

export function number(n: Integer): HTMLElement {
  const size = element("span", "quiet", counted(n.bits, "bit"));
  return element("span", "number", element("span", "digits", `n = ${n.short}`), " ", size);
}

/** The reason and the notes. */
export function remarks({ detail, notes }: Report): HTMLElement[] {
  return [
    element("p", "detail", sentence(detail)),
    ...notes.map((note) => element("p", "quiet", sentence(note))),
  ];
}

export function verdict(report: Report): HTMLElement {
  const head = element("p", "headline", badge(report.outcome), " ", report.n && number(report.n));
  return element("div", `verdict ${report.outcome}`, head, ...remarks(report));
}

function status(it: Status): HTMLElement {
  return element("span", `status ${it}`, STATUSES[it]);
}

export function steps(report: Report): Child {
  if (report.steps.length === 0) return null;
  const items = report.steps.map((step) =>
    element("li", "", element("code", "", step.name), " ", status(step.status)),
  );
  const list = element("ol", "steps", ...items);
  list.ariaLabel = "Steps";
  return list;
}

export function disclosure(summary: string, ...content: Child[]): HTMLElement {
  return element("details", "more", element("summary", "", summary), ...content);
}

/** All the digits, if the headline has left some out. */
export function wholeNumber({ n }: Report): Child {
  if (n === null || n.short === n.digits) return null;
  return disclosure("All the digits of n", element("p", "digits", n.digits));
}

export function story(sections: Section[]): HTMLElement {
  const section = (it: Section) =>
    element(
      "section",
      "",
      element("h3", "", it.heading, " ", it.status && status(it.status)),
      ...it.paragraphs.map((spans) => element("p", "", ...typeset(spans))),
    );
  return element("div", "story", ...sections.map(section));
}
