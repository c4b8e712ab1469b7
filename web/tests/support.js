// What the tests share. Every visit is also a test that nothing leaves the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { DIST, host, launch, ROOT } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Awaited<ReturnType<typeof host>>} Host */

const PROGRAMS = process.env.PROGRAMS ?? join(ROOT, "target/debug");
const FILES = ["", ...readdirSync(DIST, { recursive: true, encoding: "utf8" })];
const MILLISECONDS_TO_WAIT = 120_000;

const shared = await launch();
after(() => shared.close());

/**
 * A test with a fresh page and host. It fails if the page throws, breaks its own policy, or asks
 * for anything but its own files.
 * @param {string} name
 * @param {(page: Page, site: Host) => Promise<void>} body
 * @param {{ flags?: string[], isRefusalExpected?: boolean }} options
 */
export function visit(name, body, { flags, isRefusalExpected = false } = {}) {
  test(name, async (t) => {
    const site = await host();
    const browser = flags ? await launch(...flags) : shared;
    const context = await browser.newContext();
    t.after(() => (flags ? browser : context).close());
    context.setDefaultTimeout(MILLISECONDS_TO_WAIT);
    /** @type {string[]} */
    const faults = [];
    const own = FILES.map((file) => site.url + file);
    context.on("weberror", (it) => faults.push(String(it.error())));
    if (!isRefusalExpected) {
      context.on("console", (it) => it.type() === "error" && faults.push(it.text()));
      context.on("request", (it) => {
        const url = it.url().replace(/#.*/, "");
        const isOwn = own.includes(url) || url.startsWith(`blob:${new URL(site.url).origin}/`);
        if (!isOwn || it.method() !== "GET") faults.push(`${it.method()} ${url}`);
      });
    }
    await body(await context.newPage(), site);
    const allowed = own.map((url) => `GET ${new URL(url).pathname}`);
    assert.deepEqual([...faults, ...site.requests.filter((it) => !allowed.includes(it))], []);
  });
}

/** What the native prover writes. @param {string[]} args */
export function native(...args) {
  return execFileSync(join(PROGRAMS, "aks-prove"), ["--quiet", ...args], { encoding: "utf8" });
}

/** @param {string} name */
export function data(name) {
  return join(ROOT, "tests/data", name);
}

/** A file to choose, which is on no disk. @param {string} name @param {string | Buffer} content */
export function file(name, content) {
  return { name, mimeType: "text/plain", buffer: Buffer.from(content) };
}

/** @param {Page} page @param {string} name */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** The result's text, once the work has ended. @param {Page} page */
export async function result(page) {
  await page.locator("#proving").waitFor({ state: "hidden" });
  return page.locator("#result").innerText();
}

/** @param {Page} page @param {string} formula */
export async function prove(page, formula, method = "auto") {
  await page.getByLabel("Number or formula").fill(formula);
  await page.getByLabel("Method").selectOption(method);
  await press(page, "Prove");
  return result(page);
}

/** @param {Page} page @param {string} label */
export async function download(page, label) {
  const [saved] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  return { name: saved.suggestedFilename(), text: readFileSync(await saved.path(), "utf8") };
}

/** The text of each entry, once all are checked. @param {Page} page */
export async function entries(page) {
  await page.locator("#tally:not(:empty)").waitFor();
  // An entry that opens is filled in a task of its own.
  await page.waitForFunction(() => !document.querySelector("#entries details[open] > :only-child"));
  return page.locator("#entries > li").allInnerTexts();
}

/** @param {Page} page @param {Parameters<Page["setInputFiles"]>[1]} files */
export async function check(page, files) {
  await page.getByLabel("Choose files").setInputFiles(files);
  return entries(page);
}

/** Such as `order held`. @param {Page} page */
export async function steps(page) {
  const texts = await page.locator(".steps:visible li").allInnerTexts();
  return texts.map((text) => text.replace(/\s+/g, " "));
}

/** @param {string[]} texts @param {RegExp[]} patterns */
export function matchEach(texts, patterns) {
  assert.equal(texts.length, patterns.length, texts.join("\n--\n"));
  for (const [index, pattern] of patterns.entries()) assert.match(texts[index] ?? "", pattern);
}
