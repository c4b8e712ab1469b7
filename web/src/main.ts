/** Joins the views to the address, such as `#learn?n=561`. A browser sends no host that part. */

import { Checker } from "./check.js";
import { Congruence } from "./congruence.js";
import { byId } from "./dom.js";
import { dropped } from "./files.js";
import { load } from "./pool.js";
import type { Integer } from "./protocol.js";
import { Prover } from "./prove.js";

const VIEWS = { prove: "Prove", learn: "Learn", check: "Check" };
type View = keyof typeof VIEWS;
const FIRST_LESSON = "31";

const formula = byId("n", HTMLInputElement);
const method = byId("method", HTMLSelectElement);
const checker = new Checker();
const congruence = new Congruence();
const prover = new Prover({
  read(read) {
    n = read;
    draw();
  },
  switchToDescent: () => submit(asked.n, "descent"),
});

let view: View = "prove";
/** What the result is about. The fields may have been edited since. */
let asked = { n: "", method: "auto" };
let n: Integer | null = null;

function draw(): void {
  byId("congruence-part", HTMLElement).hidden = n === null;
  congruence.draw(view === "learn" ? n : null);
}

function address(to: string): string {
  const query = new URLSearchParams();
  if (asked.n) query.set("n", asked.n);
  if (asked.method !== "auto") query.set("method", asked.method);
  for (const field of [congruence.r, congruence.a]) {
    if (field.value !== field.defaultValue) query.set(field.id, field.value);
  }
  // A + stays a plus sign, so that a formula can be typed into the address.
  return `#${to}?${query.toString().replaceAll("+", "%20")}`.replace(/\?$/, "");
}

function showAddress(): void {
  history.replaceState(null, "", address(view));
  for (const link of document.querySelectorAll<HTMLAnchorElement>("a[data-to]")) {
    link.hash = address(link.dataset.to ?? "");
    link.ariaCurrent = link.dataset.to === view ? "page" : null;
  }
}

function submit(text: string, name: string): void {
  asked = { n: text, method: name };
  [formula.value, method.value] = [text, name];
  showAddress();
  prover.start(text, name);
}

function follow(): void {
  const [, name = "", rest = ""] = /^#(\w*)\??(.*)/.exec(location.hash) ?? [];
  const query = new URLSearchParams(rest.replaceAll("+", "%2B"));
  view = Object.hasOwn(VIEWS, name) ? (name as View) : "prove";
  document.title = `${VIEWS[view]} · AKS primality proofs`;
  for (const part of document.querySelectorAll<HTMLElement>("[data-views]")) {
    part.hidden = !part.dataset.views?.split(" ").includes(view);
  }
  for (const field of [congruence.r, congruence.a]) {
    field.value = query.get(field.id) ?? field.defaultValue;
  }
  const text = query.get("n") ?? (asked.n || (view === "learn" ? FIRST_LESSON : ""));
  const known = [...method.options].find((option) => option.value === query.get("method"));
  const chosen = known?.value ?? (query.has("n") ? "auto" : asked.method);
  if (text && (text !== asked.n || chosen !== asked.method)) submit(text, chosen);
  else draw();
  showAddress();
}

byId("prove-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  submit(formula.value, method.value);
});
for (const example of document.querySelectorAll<HTMLButtonElement>("#examples button")) {
  example.addEventListener("click", () => submit(example.value, example.dataset.method ?? "auto"));
}
for (const field of [congruence.r, congruence.a]) {
  field.addEventListener("input", () => {
    showAddress();
    draw();
  });
}

// Files may be dropped anywhere. The browser would otherwise leave the page to show them.
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  location.hash = address("check");
  checker.take(dropped(event.dataTransfer));
});

addEventListener("hashchange", () => {
  follow();
  // The link that was followed may now be hidden.
  const focused = document.activeElement;
  if (!focused?.closest("nav")) byId(`${view}-title`, HTMLElement).focus();
});
byId("unstarted", HTMLElement).remove();
follow();
// Early, to save time. If it fails, the first job tries again, and says why.
load().catch(() => {});
