// Usage: node web/tests/screenshots.js FOLDER [SCENE...]. Draws each scene wide and narrow, light and dark.
import { join } from "node:path";
import { host, launch } from "./browser.js";
import { SCENES } from "./scenes.js";

const [folder, ...chosen] = process.argv.slice(2);
if (folder === undefined) throw new Error("expected FOLDER [SCENE...]");

const [site, browser] = await Promise.all([host(), launch()]);
for (const [name, scene] of Object.entries(SCENES)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const page = await browser.newPage();
  await scene(page, site.url);
  for (const width of [1040, 390]) {
    for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
      await page.setViewportSize({ width, height: 700 });
      await page.emulateMedia({ colorScheme });
      await page.screenshot({
        path: join(folder, `${name}-${width}-${colorScheme}.png`),
        fullPage: true,
      });
    }
  }
  await page.close();
}
await browser.close();
