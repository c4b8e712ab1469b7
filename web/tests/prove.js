import assert from "node:assert/strict";
import {
  check,
  download,
  file,
  matchEach,
  native,
  press,
  prove,
  result,
  steps,
  visit,
} from "./support.js";

/** About an hour of work. */
const LONG = "2^1024 + 643";

visit("each method downloads the bytes that aks-prove writes", async (page, site) => {
  await page.goto(site.url);
  /** @type {Record<string, string>} */
  const numbers = {
    aks: "31",
    periods: "7919",
    bernstein: "2^31 - 1",
    cheng: "2^130 - 5",
    descent: "2^255 - 19",
  };
  const methods = await page
    .locator("#method option")
    .evaluateAll((all) => all.map((it) => it.getAttribute("value") ?? ""));
  const listed = /--method <METHOD>.*?\[possible values: (.*?)\]/s.exec(native("--help"))?.[1];
  // The one that is left out tests a single congruence, as Learn does, and proves no prime.
  assert.deepEqual([...methods, "agrawal"].sort(), listed?.split(/,\s+/).sort());
  for (const method of methods) {
    const n = numbers[method] ?? "2^61 - 1";
    assert.match(await prove(page, n, method), /Proved prime/, method);
    const { text } = await download(page, "Download the certificate");
    assert.equal(text, native("--method", method, n), method);
  }
});

visit("the examples, and a composite that has no foreign form", async (page, site) => {
  await page.goto(site.url);
  const results = [];
  for (const example of await page.locator("#examples button").all()) {
    await example.click();
    results.push(await result(page));
  }
  matchEach(results, [
    /Proved prime\s+n = 31\s/,
    /Composite\s+n = 561\s.*the factor 3/s,
    /Proved prime\s+n = 170141183460469231731687303715884105727\s/,
    /Proved prime\s+n = 578960446186…956564819949 .*descent/s,
  ]);
  await prove(page, "561");
  assert.deepEqual(await steps(page), ["witness held"]);
  assert.equal(await page.getByRole("button", { name: "For Primo" }).count(), 0);
  assert.deepEqual(await download(page, "Download the certificate"), {
    name: "561.json",
    text: native("561"),
  });
});

visit("downloads for Primo and PARI check again", async (page, site) => {
  await page.goto(`${site.url}#prove?n=2^130-5&method=descent`);
  assert.match(await result(page), /Proved prime/);
  const [primo, pari] = [await download(page, "For Primo"), await download(page, "For PARI")];
  matchEach(
    [primo.name, primo.text, pari.name, pari.text],
    [/\.out$/, /^\[PRIMO/, /\.gp$/, /^\[\s*\[/],
  );
  await page.getByRole("link", { name: "Check" }).click();
  await page.getByLabel("Expected number").fill("2^130 - 5");
  const found = await check(
    page,
    [primo, pari].map((it) => file(it.name, it.text)),
  );
  matchEach(found, [/Proved prime.*format primo/s, /Proved prime.*format pari/s]);
});

visit("bad input is named, and the page goes on", async (page, site) => {
  await page.goto(site.url);
  for (const formula of ["", "2^", "twelve", "9^9^9"]) {
    assert.equal(await prove(page, formula), "");
    assert.equal(await page.locator("#n").getAttribute("aria-invalid"), "true", formula);
    assert.notEqual(await page.locator("#n-problem").innerText(), "", formula);
  }
  assert.match(await page.locator("#n-problem").innerText(), /bits/);
  assert.equal(await prove(page, "1"), "");
  assert.match(await page.locator("#n-problem").innerText(), /neither prime nor composite/);
  assert.match(await prove(page, "2^521 - 1", "aks"), /Nothing decided.*cannot reach/s);
  assert.match(await prove(page, "0x1f"), /Proved prime\s+n = 31\s/);
  assert.equal(await page.locator("#n-problem").innerText(), "");
});

visit("a long run asks first, shows progress, and can be cancelled", async (page, site) => {
  await page.goto(`${site.url}#prove?n=${LONG.replaceAll(" ", "")}`);
  assert.match(
    await result(page),
    /A long run.*About .* to prove and .* to check.*Use descent instead/s,
  );
  await press(page, "Start");
  await page.locator("#proving", { hasText: "congruences" }).locator("progress[value]").waitFor();
  const [worker] = page.workers();
  await Promise.all([worker?.waitForEvent("close"), press(page, "Cancel")]);
  assert.match(await result(page), /Nothing decided.*Cancelled/s);
  assert.equal(await page.evaluate(() => document.activeElement?.id), "result");
  assert.equal(await page.getByRole("button", { name: "Download" }).count(), 0);
  assert.match(await prove(page, "31"), /Proved prime/);
});

visit("the offer of a descent is taken", async (page, site) => {
  await page.goto(`${site.url}#prove?n=2^521-1`);
  await page.getByRole("button", { name: "Use descent instead" }).click();
  assert.match(await result(page), /Proved prime.*descent/s);
  assert.match(page.url(), /method=descent/);
});

visit("the page's own proof counts only once the checker passes it", async (page, site) => {
  // A prover that writes one wrong digit, and then one that answers about another number.
  await page.addInitScript(() => {
    const send = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (
      /** @type {import("../src/protocol.js").Request} */ request,
    ) {
      const { job, input } = request;
      if (job === "prove" && "n" in input && input.n === "33") input.n = "37";
      if (job === "check" && "text" in input) input.text = input.text.replace('"a12677', '"b12677');
      send.call(this, request);
    };
  });
  await page.goto(site.url);
  assert.match(await prove(page, "31"), /Invalid certificate.*congruences step fails/s);
  assert.match(await prove(page, "33", "aks"), /Not the expected number/);
});

visit("a crashed worker is reported and replaced", async (page, site) => {
  await page.goto(site.url);
  await prove(page, "31");
  await page.workers()[0]?.evaluate(() => {
    JSON.parse = () => {
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    };
  });
  await prove(page, "37");
  assert.match(await page.locator("main").innerText(), /The worker crashed .*out of bounds/);
  assert.match(await prove(page, "37"), /Proved prime/);
});

visit(
  "a module or a worker that does not load is reported, and tried again",
  async (page, site) => {
    site.missing.add("wasm/aks_bg.wasm").add("worker/main.js");
    await page.goto(site.url);
    await prove(page, "31");
    await page.getByRole("alert").getByText("could not load its WebAssembly").waitFor();
    site.missing.delete("wasm/aks_bg.wasm");
    await prove(page, "31");
    assert.match(
      await page.locator("main").innerText(),
      /The worker crashed \(it could not start\)/,
    );
    site.missing.clear();
    assert.match(await prove(page, "31"), /Proved prime/);
    assert.equal(await page.locator("#n-problem").innerText(), "");
  },
  { isRefusalExpected: true },
);

visit(
  "too little memory is reported, and the page goes on",
  async (page, site) => {
    await page.goto(`${site.url}#prove?n=${LONG.replaceAll(" ", "")}`);
    await press(page, "Start");
    assert.match(await result(page), /Nothing decided.*too little memory/s);
    assert.match(await prove(page, "31"), /Proved prime/);
  },
  // 8 MiB.
  { flags: ["--js-flags=--wasm-max-mem-pages=128"] },
);
