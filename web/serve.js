// Usage: node web/serve.js [PORT]. Serves web/dist to this machine alone.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";

const DIST = new URL("dist/", import.meta.url);
/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** @type {(message: string) => never} */
const fail = (message) => {
  console.error(`web/serve.js: ${message}`);
  process.exit(1);
};

const port = process.argv[2] ?? "8000";
if (!/^\d+$/.test(port) || Number(port) > 65535) fail("expected a port number, or nothing");
if (!existsSync(new URL("index.html", DIST))) fail("there is no page yet; run web/build");

const server = createServer(async (request, response) => {
  const path = (request.url ?? "").replace(/\?.*/, "").replace(/\/$/, "/index.html");
  // Only such names as the build writes, so that no path leads out of the folder.
  const isPlain = /^(\/\w+)+\.\w+$/.test(path);
  const body = isPlain && (await readFile(new URL(`.${path}`, DIST)).catch(() => null));
  if (body) response.writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "text/plain" });
  else response.writeHead(404);
  response.end(body || "not found\n");
});
server.on("error", (error) => fail(`${error.message}; name another port`));
server.listen(Number(port), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`The page is at http://127.0.0.1:${port}/`);
});
