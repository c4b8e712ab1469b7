// States of the page, for the accessibility check and the screenshots.
import { join } from "node:path";
import { ROOT } from "./browser.js";

const FILES = [
  "docs/examples/mersenne-127.json",
  "tests/data/foreign/format-4.out",
  "tests/data/vectors/valid/composite-factor.json",
  "tests/data/vectors/invalid/aks-short.json",
  "LICENSE-MIT",
].map((it) => join(ROOT, it));

/** @type {Record<string, (page: import("playwright-core").Page, url: string) => Promise<void>>} */
export const SCENES = {
  async mistake(page, url) {
    await page.goto(`${url}#prove?n=2^`);
    await page.locator("#n-problem:not(:empty)").waitFor();
  },
  async estimate(page, url) {
    await page.goto(`${url}#prove?n=2^521-1`);
    await page.locator(".estimate").waitFor();
  },
  async proof(page, url) {
    await page.goto(`${url}#prove?n=2^255-19&method=descent`);
    await page.locator("#result .prime").waitFor();
  },
  async lesson(page, url) {
    await page.goto(`${url}#learn?n=7919&r=17`);
    await page.locator("#result .prime").waitFor();
    await page.locator("#cells table").waitFor();
  },
  async descent(page, url) {
    await page.goto(`${url}#learn?n=2^255-19&method=descent`);
    await page.locator("#result .prime").waitFor();
    await page.locator("#cells table").waitFor();
  },
  async archive(page, url) {
    await page.goto(`${url}#check`);
    await page.locator("#files").setInputFiles(FILES);
    await page.locator("#tally:not(:empty)").waitFor();
    await page.locator("#entries summary").nth(1).click();
  },
  async audit(page, url) {
    await page.goto(`${url}#check`);
    await page.locator("#scope").selectOption("congruence");
    await page.locator("#files").setInputFiles(join(ROOT, "tests/data/vectors/valid/aks-31.json"));
    await page.getByText("In words").click();
  },
  async running(page, url) {
    await page.goto(`${url}#prove?n=2^1024+643`);
    await page.getByRole("button", { name: "Start" }).click();
    await page.locator("#proving progress[value]").waitFor();
  },
};
