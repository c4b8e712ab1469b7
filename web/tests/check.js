import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { check, data, entries, file, matchEach, native, press, steps, visit } from "./support.js";

const OF_31 = readFileSync(data("vectors/valid/aks-31.json"), "utf8");
const OF_561 = readFileSync(data("vectors/valid/composite-factor.json"), "utf8");

visit("dropped files each get their verdict, n and steps", async (page, site) => {
  await page.goto(site.url);
  const dataTransfer = await page.evaluateHandle(
    (texts) => {
      const transfer = new DataTransfer();
      for (const [index, text] of texts.entries())
        transfer.items.add(new File([text], `${index}.json`));
      return transfer;
    },
    [OF_31, OF_561],
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  matchEach(await entries(page), [
    /Proved prime\s+n = 31\s.*0\.json/s,
    /Composite\s+n = 561\s.*1\.json/s,
  ]);
  const names = ["screen", "perfect_power", "order", "bound", "gcd", "congruences", "witness"];
  assert.deepEqual(
    await steps(page),
    names.map((name) => `${name} held`),
  );
});

visit("a dropped folder is checked to its depths, by name", async (page, site) => {
  const folder = join(mkdtempSync(join(tmpdir(), "aks-")), "certs");
  mkdirSync(join(folder, "deep"), { recursive: true });
  // More than the browser lists at once.
  const names = [...Array.from({ length: 120 }, (_, i) => `${i}.json`), "deep/last.json"];
  for (const name of [...names, ".hidden"]) writeFileSync(join(folder, name), OF_561);
  writeFileSync(join(folder, "audit.json"), '{"format": "aks-report/1"}');
  await page.goto(site.url);
  const session = await page.context().newCDPSession(page);
  const dragged = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data: dragged });
  }
  await entries(page);
  rmSync(dirname(folder), { recursive: true });
  assert.equal(
    await page.locator("#tally").innerText(),
    "121 results: 121 composite. Passed over 1 report of aks-check.",
  );
  assert.deepEqual(
    await page.locator("#entries .source").allInnerTexts(),
    names.map((name) => `certs/${name}`),
  );
});

visit("a pasted archive is spread over the workers, in order", async (page, site) => {
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 }),
  );
  await page.goto(`${site.url}#check`);
  const numbers = ["101", "103", "105", "107", "109", "113"];
  const lines = numbers.map((n) => JSON.stringify(JSON.parse(native(n))));
  await page.getByLabel("Or paste").fill([...lines, "junk"].join("\n"));
  await press(page, "Check");
  const patterns = numbers.map((n, index) => new RegExp(`n = ${n}\\s.*line ${index + 1}`, "s"));
  matchEach(await entries(page), [...patterns, /Could not be read.*line 7.*junk/s]);
  assert.equal(
    await page.locator("#tally").innerText(),
    "7 results: 5 proved prime, 1 composite, 1 not read.",
  );
  assert.equal(page.workers().length, 3);
});

visit("every forged vector fails at its step", async (page, site) => {
  await page.goto(`${site.url}#check`);
  const table = readFileSync(data("vectors/invalid/expected.tsv"), "utf8").trim().split("\n");
  const rows = table.map((line) => line.split("\t")).filter(([name]) => name?.endsWith(".json"));
  assert.equal(rows.length, readdirSync(data("vectors/invalid")).length - 1);
  const found = await check(
    page,
    rows.map(([name]) => data(`vectors/invalid/${name}`)),
  );
  const failing = (/** @type {string} */ names) =>
    new RegExp(`Invalid certificate.*The (${names.replace(/[, ]+/g, "|")}) step fails`, "s");
  matchEach(
    found,
    rows.map(([, names]) => failing(names ?? "")),
  );

  await check(page, data("vectors/invalid/aks-short.json"));
  const held = ["screen held", "perfect_power held", "order held"];
  assert.deepEqual(await steps(page), [
    ...held,
    "bound failed",
    "gcd not checked",
    "congruences not checked",
  ]);
});

visit("other programs' certificates are converted and checked", async (page, site) => {
  await page.goto(`${site.url}#check`);
  const names = ["format-4.out", "curves.gp", "maurer.txt", "partial.gp"];
  matchEach(
    await check(
      page,
      names.map((name) => data(`foreign/${name}`)),
    ),
    [/Proved prime/, /Proved prime/, /Proved prime/, /Nothing decided.*partial/s],
  );
  const texts = ["format-4.out", "curves.gp", "minus-one.gp", "maurer.txt"].map((name) =>
    readFileSync(data(`foreign/${name}`), "utf8"),
  );
  await check(page, file("all in one", [...texts, OF_561].join("\n")));
  assert.equal(await page.locator("#tally").innerText(), "5 results: 4 proved prime, 1 composite.");
  const forged =
    "[MPU - Primality Certificate]\nProof for:\nN 607\nType Pocklington\nN 607\nQ 101\nA 1\n";
  matchEach(await check(page, file("forged.txt", forged)), [
    /Invalid certificate.*(is wrong|fails)/s,
  ]);
});

visit("an expected number is held to", async (page, site) => {
  await page.goto(`${site.url}#check`);
  await page.getByLabel("Expected number").fill("2^5 - 1");
  const found = await check(page, [file("a", OF_31), file("b", native("37"))]);
  matchEach(found, [/Proved prime/, /Not the expected number\s+n = 37\s.*not about 31/s]);
  await page.getByLabel("Expected number").fill("2^");
  await press(page, "Check");
  await page.locator("#expected-problem:not(:empty)").waitFor();
  assert.equal(await page.locator("#entries > li").count(), 0);
});

visit("an audit of a step, a link or a congruence is never a proof", async (page, site) => {
  await page.goto(`${site.url}#check`);
  await page.getByLabel("Or paste").fill(native("--method", "descent", "2^130 - 5"));
  /** @type {(scope: string, part?: string) => Promise<string[]>} */
  const audit = async (scope, part) => {
    await page.getByLabel("What to check").selectOption(scope);
    if (part) await page.locator("#part").fill(part);
    await press(page, "Check");
    return entries(page);
  };
  const checked = async () => (await steps(page)).filter((it) => !it.endsWith("not checked"));
  matchEach(await audit("order"), [/Audit only, not a proof/]);
  assert.deepEqual(await checked(), ["order held"]);
  matchEach(await audit("link", "0"), [/Audit only, not a proof.*Link 0 holds/s]);
  assert.deepEqual(await checked(), ["links chosen part held"]);
  matchEach(await audit("link", "99"), [/Nothing decided.*no link 99/s]);
  matchEach(await audit("witness"), [/Nothing decided.*no witness step/s]);

  // Its first congruence is forged.
  await page.getByLabel("Or paste").fill(OF_31.replace('"a12677', '"b12677'));
  matchEach(await audit("congruence", "2"), [/Audit only, not a proof.*a = 2 holds/s]);
  assert.doesNotMatch(
    (await page.locator("#entries").textContent()) ?? "",
    /Proved|So 31 is prime/,
  );
  matchEach(await audit("congruence", "1"), [/Invalid certificate/]);
});

visit("cancelling keeps what is finished, and decides nothing else", async (page, site) => {
  await page.goto(`${site.url}#check`);
  const slow = file("slow", readFileSync(data("vectors/large/kummer-1025-bits.json")));
  await page.getByLabel("Choose files").setInputFiles([file("quick", OF_31), slow]);
  await page.locator("#entries .prime").waitFor();
  await page.getByText("Checking congruences").waitFor();
  await press(page, "Cancel");
  matchEach(await entries(page), [/Proved prime/, /Nothing decided.*Cancelled/s]);
  matchEach(await check(page, file("again", OF_31)), [/Proved prime/]);
});

visit("hostile files stay text, and prove nothing", async (page, site) => {
  await page.goto(`${site.url}#check`);
  const markup = "<img src=x onerror=alert(1)>";
  const found = await check(page, [
    file(`${markup}\u202enosj.exe`, OF_31.replace('"method"', `"${markup}": 1, "method"`)),
    file("twice", OF_31.replace('"verdict"', '"n": "33", "verdict"')),
    file("deep", `{"n": ${"[".repeat(200_000)}`),
    file("long", OF_31.replace('"31"', `"${"9".repeat(1_000_000)}"`)),
    file("cut", OF_31.slice(0, 500)),
    file(
      "binary",
      Buffer.from(Array.from({ length: 4096 }, (_, i) => ((i * i + 128) % 251) | 128)),
    ),
    file("empty", ""),
    file("primo", `[PRIMO - Primality Certificate]\nFormat=${markup}\n`),
  ]);
  matchEach(found, [
    /<img src=x onerror=alert\(1\)>\\u\{202e\}nosj\.exe.*<img src=x/s,
    /twice|duplicate|repeat/i,
    /deep.*(nested|not JSON|ends)/is,
    /limit|digits/,
    /cut.*(EOF|ends|cut)/s,
    /no certificate of aks-prove/,
    /the input is empty/,
    /primo.*format/is,
  ]);
  assert.equal(await page.locator("#tally").innerText(), "8 results: 8 not read.");
  assert.equal(await page.locator("#entries img").count(), 0);
  assert.ok(Math.max(...found.map((it) => it.length)) < 500);
  const utf16 = Buffer.from(`\ufeff${OF_31}`, "utf16le");
  matchEach(await check(page, file("from Windows", utf16)), [/Proved prime/]);
});

visit("a verdict goes when its question changes", async (page, site) => {
  await page.goto(`${site.url}#check`);
  for (const field of ["#expected", "#pasted"]) {
    await page.fill("#expected", "");
    await page.fill("#pasted", OF_31);
    await page.click("#check-form button[type=submit]");
    matchEach(await entries(page), [/Proved prime/]);
    await page.fill(field, "37");
    assert.equal(await page.locator("#entries").innerText(), "");
    assert.equal(await page.locator("#tally").innerText(), "");
  }
});
