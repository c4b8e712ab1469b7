/** What the page and its workers say to each other. `binding` writes these shapes as JSON. */

/** A number in full, and as it is shown. */
export interface Integer {
  digits: string;
  short: string;
  bits: number;
}

export interface Reading {
  n: Integer;
  notes: string[];
}

export interface Estimate {
  /** To prove and then to check. */
  seconds: number;
  prove: string;
  check: string;
  memory: string;
  /** The time for both by descent, if that is much less. */
  descent: string | null;
}

export type Status = "held" | "chosen" | "failed" | "unchecked";

/** Only `prime` and `composite` are proofs, and only the checker gives them. */
export type Outcome =
  "prime" | "composite" | "audited" | "invalid" | "unreadable" | "unexpected" | "undecided";

/** A run of text. Its level is 0 on the line, 1 or more in an exponent, and −1 in a subscript. */
export interface Span {
  text: string;
  isFormula: boolean;
  level: number;
}

export interface Section {
  heading: string;
  status: Status | null;
  paragraphs: Span[][];
}

export interface Report {
  outcome: Outcome;
  n: Integer | null;
  detail: string;
  notes: string[];
  steps: { name: string; status: Status }[];
  story: Section[];
  /** For a descent, the bits of n and of each q. */
  stairs: number[];
}

/** One certificate of a file, or why there is none in its place. */
export type Piece = { line: number } & ({ text: string } | { refusal: string });

export type Audit = { step: string } | { link: number } | { congruence: number };

export interface Exported {
  text: string;
  extension: string;
}

/** A polynomial. A shade is 0 for a coefficient of 0, and otherwise grows with it up to 255. */
export interface Row {
  exponent: string;
  shades: number[];
  /** Empty if they are too long to show. */
  coefficients: string[];
}

export interface Picture {
  powers: Row[];
  /** X^n + a. Its exponent is n mod r. */
  expected: Row;
  agree: boolean;
}

export interface Jobs {
  read(input: { formula: string }): Reading;
  estimate(input: { n: string; method: string }): Estimate | null;
  prove(input: { n: string; method: string }): string;
  split(input: { file: Blob; name: string }): Piece[];
  check(input: { text: string; expected: string | null; audit: Audit | null }): Report;
  convert(input: { text: string; format: string }): Exported;
  draw(input: { n: string; r: number; a: number }): Picture;
}

export type Input<K extends keyof Jobs> = Parameters<Jobs[K]>[0];
export type Output<K extends keyof Jobs> = ReturnType<Jobs[K]>;

export interface Request<K extends keyof Jobs = keyof Jobs> {
  module: WebAssembly.Module;
  job: K;
  input: Input<K>;
}

export type News = { step: string; done: number } | { note: string };

/** A worker that is `spent` has crashed or grown large, and gets no other job. */
export type Reply =
  { news: News } | { output: unknown; spent: boolean } | { failure: string; spent: boolean };
