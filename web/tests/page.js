import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { DIST, host, ROOT } from "./browser.js";
import { SCENES } from "./scenes.js";
import { prove, result, visit } from "./support.js";

/** @param {import("./support.js").Page} page */
async function violations(page) {
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate("axe.run({ preload: false })");
  return violations.flatMap((it) => it.nodes.map((node) => `${it.id}: ${node.html}`));
}

for (const [name, scene] of Object.entries(SCENES)) {
  visit(`axe finds nothing in ${name}, wide and light or narrow and dark`, async (page, site) => {
    await scene(page, site.url);
    assert.deepEqual(await violations(page), []);
    await page.setViewportSize({ width: 320, height: 640 });
    await page.emulateMedia({ colorScheme: "dark" });
    assert.deepEqual(await violations(page), []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  });
}

visit("axe notices a field without a label", async (page, site) => {
  await page.goto(site.url);
  await page.locator("label[for=method]").evaluate((label) => label.remove());
  assert.match((await violations(page)).join(), /^select-name/);
});

visit("the keyboard alone proves, downloads and reaches the files", async (page, site) => {
  /** @param {string} id */
  const tabTo = async (id) => {
    for (let presses = 0; presses < 30; presses += 1) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${id}:focus`).count()) return;
    }
    assert.fail(`Tab does not reach ${id}`);
  };
  await page.goto(site.url);
  // Long before the key, since Playwright takes a moment to start listening.
  const chooser = page.waitForEvent("filechooser");
  await tabTo("#n");
  await page.keyboard.type("7919\n");
  assert.match(await result(page), /Proved prime/);
  await tabTo("#download");
  await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  await tabTo("nav [data-to=check]");
  await page.keyboard.press("Enter");
  await tabTo("#files");
  await Promise.all([chooser, page.keyboard.press("Space")]);
});

visit(
  "the policy stops markup, and requests from the page and its workers",
  async (page, site) => {
    const other = await host();
    await page.goto(site.url);
    await prove(page, "31");
    const send = (/** @type {string} */ url) =>
      fetch(url, { mode: "no-cors" }).then(
        () => "sent",
        () => "stopped",
      );
    assert.equal(await page.evaluate(send, other.url), "stopped");
    assert.equal(await page.workers()[0]?.evaluate(send, other.url), "stopped");
    assert.equal(await page.workers()[0]?.evaluate(send, site.url), "sent");
    assert.deepEqual(other.requests, []);
    await assert.rejects(page.evaluate('document.body.innerHTML = "<b>"'), /TrustedHTML/);
  },
  { isRefusalExpected: true },
);

test("the whole page is under 1 MB compressed", (t) => {
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((it) =>
    it.includes("."),
  );
  const bytes = files.reduce((sum, it) => sum + gzipSync(readFileSync(join(DIST, it))).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(files.includes("wasm/aks_bg.wasm") && bytes < 1_000_000);
});

test("serve.js serves the page, and nothing beside it", async (t) => {
  const server = spawn(process.execPath, [join(ROOT, "web/serve.js"), "0"]);
  t.after(() => server.kill());
  const url = /http\S+/.exec(String(await once(server.stdout, "data")))?.[0];
  assert.equal(
    await (await fetch(`${url}`)).text(),
    readFileSync(join(DIST, "index.html"), "utf8"),
  );
  assert.equal(
    (await fetch(`${url}worker/main.js`)).headers.get("content-type"),
    "text/javascript",
  );
  assert.equal((await fetch(`${url}..%2fpackage.json`)).status, 404);
});
