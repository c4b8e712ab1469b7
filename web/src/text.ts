/** Sentences and formulas. */

import { type Child, element, spoken } from "./dom.js";
import type { Span } from "./protocol.js";

export function raised(...content: Child[]): HTMLElement {
  return element("sup", "", spoken(" to the power "), ...content);
}

/** Cuts a list wherever `kind` changes. */
function runs(spans: Span[], kind: (span: Span) => unknown): [Span, ...Span[]][] {
  const all: [Span, ...Span[]][] = [];
  for (const span of spans) {
    const run = all.at(-1);
    if (run && kind(run[0]) === kind(span)) run.push(span);
    else all.push([span]);
  }
  return all;
}

function scripts(spans: Span[], level: number): Child[] {
  return runs(spans, (it) => Math.sign(it.level - level)).map((run) => {
    if (run[0].level === level) return run.map((it) => it.text).join("");
    if (run[0].level > level) return raised(...scripts(run, level + 1));
    return element("sub", "", spoken(" sub "), ...scripts(run, level - 1));
  });
}

export function typeset(paragraph: Span[]): Child[] {
  return runs(paragraph, (it) => it.isFormula).flatMap((run) =>
    run[0].isFormula ? [element("span", "formula", ...scripts(run, 0))] : scripts(run, 0),
  );
}

/** The libraries' messages have no capital and no full stop. A symbol, such as n, keeps its case. */
export function sentence(message: unknown): string {
  const text = message instanceof Error ? message.message : String(message);
  const started = text.replace(/^(?:[a-z](?=[a-z]+[ :,])|a(?= [a-z]{2}))/, (it) =>
    it.toUpperCase(),
  );
  return /[.?!]$/.test(started) ? started : `${started}.`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A file's name, with whatever could hide or reorder its letters made visible. */
export function plainName(name: string): string {
  const visible = (it: string) => `\\u{${it.codePointAt(0)?.toString(16)}}`;
  return name.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, visible);
}
