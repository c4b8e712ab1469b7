import assert from "node:assert/strict";
import { native, prove, result, visit } from "./support.js";

/** The rows of the drawing, once its last power has this label. @param {import("./support.js").Page} page @param {string} label */
async function rows(page, label) {
  await page
    .locator("#cells[aria-busy=false] tbody tr:last-child th", { hasText: label })
    .waitFor();
  return page
    .locator("#cells tr")
    .evaluateAll((all) =>
      all.map((row) => [...row.querySelectorAll("td")].map((it) => Number(it.textContent))),
    );
}

/** (X + a)^k mod n and X^r − 1, a factor at a time. @param {{ n: number, r: number, a: number }} ring @param {number} k */
function power({ n, r, a }, k) {
  let row = Array.from({ length: r }, (_, i) => Number(i === 0));
  for (let i = 0; i < k; i += 1) row = row.map((it, j, all) => (a * it + (all.at(j - 1) ?? 0)) % n);
  return row;
}

visit("the noise collapses for 31, and stays for 561", async (page, site) => {
  await page.goto(`${site.url}#learn`);
  const ring = { n: 31, r: 29, a: 1 };
  const expected = [1, 3, 7, 15, 31, 31].map((k) => power(ring, k));
  assert.deepEqual(await rows(page, "(X + 1) to the power 31"), expected);
  assert.match(await page.locator("#moral").innerText(), /collapses to/);

  await prove(page, "561");
  const [last, twoTerms] = (await rows(page, "power 561")).slice(-2);
  assert.deepEqual(last, power({ ...ring, n: 561 }, 561));
  assert.equal(twoTerms?.filter(Boolean).length, 2);
  assert.match(await page.locator("#moral").innerText(), /is not/);
});

visit("r and a can be changed, and the address keeps them", async (page, site) => {
  await page.goto(`${site.url}#learn?n=561`);
  await page.getByLabel("r", { exact: true }).fill("7");
  await page.getByLabel("a", { exact: true }).fill("5");
  const drawn = await rows(page, "(X + 5)");
  assert.deepEqual(drawn.at(-2), power({ n: 561, r: 7, a: 5 }, 561));
  assert.match(page.url(), /#learn\?n=561&r=7&a=5$/);
  await page.reload();
  assert.deepEqual(await rows(page, "(X + 5)"), drawn);

  await page.getByLabel("r", { exact: true }).fill("1000");
  assert.match(await page.locator("#r-problem").innerText(), /from 2 to 128/);
  assert.equal(await page.locator("#cells table").count(), 0);
});

visit("the proof is told in sections, with raised exponents", async (page, site) => {
  await page.goto(`${site.url}#prove?n=31`);
  await page.getByRole("link", { name: "step by step" }).click();
  const headings = await page.locator("#story h3").allTextContents();
  assert.match(headings.join(), /^The claim ,The theorem ,(Step \d, [^,]+ held,){6}Conclusion $/);
  assert.doesNotMatch(await page.locator("#story").innerText(), /[\^`²³]/);
  assert.ok((await page.locator("#story sup").allTextContents()).includes(" to the power 31"));
  assert.equal(await page.locator("#descent-part").isVisible(), false);
});

visit("a descent is a staircase of its sizes", async (page, site) => {
  await page.goto(`${site.url}#learn?n=2^255-19&method=descent`);
  assert.match(await result(page), /Proved prime/);
  /** @type {{ n: string, links: { q: string }[] }} */
  const { n, links } = JSON.parse(native("--method", "descent", "2^255-19"));
  const sizes = [n, ...links.map((it) => it.q)].map(
    (it) => `${BigInt(it).toString(2).length} bits`,
  );
  const stairs = page.locator("#descent .stair");
  assert.deepEqual(
    await stairs.evaluateAll((all) => all.map((it) => it.getAttribute("title"))),
    sizes,
  );
  assert.doesNotMatch(await page.locator("#story").innerText(), /[\^`²³]/);

  await page.locator("#cells canvas").waitFor();
  const thin = Number(await page.locator("#cells canvas").getAttribute("height"));
  assert.equal(thin + (await page.locator("#cells tbody tr:not(.thin)").count()), 255);
  assert.equal(await page.locator("#cells tbody tr:last-child td:not(.zero)").count(), 2);
});
