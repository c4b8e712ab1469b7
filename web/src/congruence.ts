/** Draws one congruence: the coefficients of (X + a)^k, in a row of cells for each squaring. */

import { byId, type Child, complain, element, fill, spoken } from "./dom.js";
import { Pool } from "./pool.js";
import type { Integer, Picture, Row } from "./protocol.js";
import { counted, raised, sentence } from "./text.js";

/** A longer power keeps full rows at its two ends, and thin ones between. */
const MOST_FULL_ROWS = 24;
const FULL_ROWS = { first: 7, last: 2 };
/** The colour of `--cell` in the style sheet, which suits both themes. */
const CELL = [58, 118, 214];

function opacity(shade: number): number {
  return shade === 0 ? 0 : 0.26 + (0.44 * shade) / 255;
}

function fullRow(label: Child[], { shades, coefficients }: Row): HTMLElement {
  const cell = (shade: number, index: number) => {
    const text = coefficients[index];
    const content = text === undefined ? spoken(shade ? "not 0" : "0") : element("span", "", text);
    const made = element("td", shade === 0 ? "zero" : "", content);
    made.style.setProperty("--opacity", String(opacity(shade)));
    return made;
  };
  const head = element("th", "", ...label);
  head.scope = "row";
  return element("tr", "", head, ...shades.map(cell));
}

function thinRows(rows: Row[], r: number): HTMLElement {
  const canvas = element("canvas");
  [canvas.width, canvas.height] = [r, rows.length];
  const pixels = rows.flatMap((row) => row.shades.flatMap((it) => [...CELL, 255 * opacity(it)]));
  canvas.getContext("2d")?.putImageData(new ImageData(Uint8ClampedArray.from(pixels), r), 0, 0);
  canvas.style.height = `${Math.min(2 * rows.length, 260)}px`;
  canvas.role = "img";
  canvas.ariaLabel = "A thin row of cells for each";
  const head = element("th", "quiet", counted(rows.length, "more squaring"));
  head.scope = "row";
  const cell = element("td", "", canvas);
  cell.colSpan = r;
  return element("tr", "thin", head, cell);
}

function rightSide({ exponent }: Row, a: number): Child[] {
  return ["X", raised(exponent), ` + ${a}`];
}

function table({ powers, expected }: Picture, a: number): HTMLElement {
  const r = expected.shades.length;
  const full = (row: Row) => fullRow([`(X + ${a})`, raised(row.exponent)], row);
  const rows =
    powers.length <= MOST_FULL_ROWS
      ? powers.map(full)
      : [
          ...powers.slice(0, FULL_ROWS.first).map(full),
          thinRows(powers.slice(FULL_ROWS.first, -FULL_ROWS.last), r),
          ...powers.slice(-FULL_ROWS.last).map(full),
        ];
  const made = element(
    "table",
    "cells",
    element("caption", "", "The coefficients of 1, X, and so on up to X", raised(String(r - 1))),
    element("tbody", "", ...rows),
    element("tfoot", "", fullRow(rightSide(expected, a), expected)),
  );
  const digits = Math.max(...powers.flatMap((row) => row.coefficients.map((it) => it.length)));
  made.style.setProperty("--digits", String(r * Math.max(digits + 0.8, 2)));
  return made;
}

function moral({ agree, expected }: Picture, a: number): Child[] {
  const formula = element("span", "formula", ...rightSide(expected, a));
  return agree
    ? [
        "The last power collapses to ",
        formula,
        ", as it does for every prime. One congruence alone proves nothing.",
      ]
    : ["The last power is not ", formula, ". For a prime it always is."];
}

export class Congruence {
  readonly r = byId("r", HTMLInputElement);
  readonly a = byId("a", HTMLInputElement);
  readonly #drawing = byId("cells", HTMLElement);
  readonly #moral = byId("moral", HTMLElement);
  readonly #pool = new Pool(1);
  #running = new AbortController();

  async draw(n: Integer | null): Promise<void> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const wrong = [this.r, this.a].filter((field) => !field.validity.valid);
    for (const field of [this.r, this.a]) {
      const range = `${field.id} must be a whole number from ${field.min} to ${field.max}.`;
      complain(field, wrong.includes(field) ? range : "");
    }
    if (n === null || wrong.length > 0) {
      fill(this.#drawing);
      return fill(this.#moral);
    }
    const [r, a] = [this.r.valueAsNumber, this.a.valueAsNumber];
    this.#drawing.ariaBusy = "true";
    try {
      const picture = await this.#pool.run("draw", { n: n.digits, r, a }, { signal });
      fill(this.#drawing, table(picture, a));
      fill(this.#moral, ...moral(picture, a));
    } catch (error) {
      if (signal.aborted) return;
      fill(this.#drawing);
      fill(this.#moral, sentence(error));
    }
    this.#drawing.ariaBusy = "false";
  }
}
