// Usage: node web/tests/benchmark.js [PROGRAMS [RUNS]]. Times the page in Chromium against one native
// AVX2 thread. PROGRAMS is the folder of a release build, target/release unless it is given. The
// fastest of RUNS runs counts, 3 unless it is given. On a busy machine, go by the processor time.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { host, launch, ROOT } from "./browser.js";

const PROGRAMS = process.argv[2] ?? join(ROOT, "target/release");
const RUNS = Number(process.argv[3] ?? 3);
assert.ok(Number.isInteger(RUNS) && RUNS > 0, "RUNS must be a whole number above 0");
const CASES = [
  { example: "curve25519", method: "auto", targets: { prove: 12, check: 15 } },
  { example: "rfc3526-2048", method: "descent", targets: { prove: 12, check: 5 } },
];

/** @typedef {{ output: string, clock: number, processor: number }} Run */

/** @param {string} program @param {string[]} args @returns {Run} */
function natively(program, args, input = "") {
  const command = [
    "-c",
    'TIMEFORMAT="%R %U %S"; time "$@"',
    "bash",
    join(PROGRAMS, program),
    "--threads",
    "1",
    ...args,
  ];
  const { stdout, stderr, status } = spawnSync("bash", command, { input, encoding: "utf8" });
  assert.equal(status, 0, stderr);
  const [clock = NaN, user = NaN, system = NaN] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { output: stdout, clock, processor: user + system };
}

const [site, browser] = await Promise.all([host(), launch()]);
const [page, session] = await Promise.all([browser.newPage(), browser.newBrowserCDPSession()]);
await page.goto(site.url);

async function processorSeconds() {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, it) => sum + it.cpuTime, 0);
}

/** In a fresh worker, whose start counts. @param {string} job @param {object} input @returns {Promise<Run>} */
async function inThePage(job, input) {
  const [clock, processor] = [performance.now(), await processorSeconds()];
  const output = await page.evaluate(
    async ({ url, job, input }) => {
      const { Pool } = await import(`${url}pool.js`);
      const output = await new Pool(1).run(job, input, new AbortController());
      return output.outcome ?? output;
    },
    { url: site.url, job, input },
  );
  return {
    output,
    clock: (performance.now() - clock) / 1000,
    processor: (await processorSeconds()) - processor,
  };
}

/** @param {Run[]} web @param {Run[]} native @param {"clock" | "processor"} time */
function compare(web, native, time) {
  const [ours = NaN, theirs = NaN] = [web, native].map((runs) =>
    Math.min(...runs.map((it) => it[time])),
  );
  return `${ours.toFixed(2)} s / ${theirs.toFixed(2)} s = ${(ours / theirs).toFixed(1)}`;
}

console.log(
  "| what | page / native, by the clock | by processor time | target |\n|---|---|---|---|",
);
for (const { example, method, targets } of CASES) {
  const { n } = JSON.parse(readFileSync(join(ROOT, `docs/examples/${example}.json`), "utf8"));
  let text = "";
  for (const job of /** @type {const} */ (["prove", "check"])) {
    const [web, native] = /** @type {[Run[], Run[]]} */ ([[], []]);
    for (let run = 0; run < RUNS; run += 1) {
      const isProof = job === "prove";
      const theirs = isProof
        ? natively("aks-prove", ["--kernel", "avx2", "--method", method, n])
        : natively("aks-check", ["-"], text);
      if (isProof) text = theirs.output;
      const ours = await inThePage(
        job,
        isProof ? { n, method } : { text, expected: n, audit: null },
      );
      assert.ok(
        ours.output === (isProof ? text : "prime"),
        `the page's ${job} of ${example} differs`,
      );
      native.push(theirs);
      web.push(ours);
    }
    console.log(
      `| ${job} ${example}, ${method} | ${compare(web, native, "clock")} | ${compare(web, native, "processor")} | ${targets[job]} |`,
    );
  }
}
await browser.close();
