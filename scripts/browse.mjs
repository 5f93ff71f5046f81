// Works a review page in headless Chromium as a person would, saves, and prints the text shown.
// usage: node browse.mjs PAGE.html SAVED.json STEP...
// A step is a key, `click PIECE FRAME BIT` (from 0) or `shot FILE.png`.
import process from "node:process";
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.mjs";

const [file, saved, ...steps] = process.argv.slice(2);
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 820 }, offline: true });
  /** @type {Error[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(pathToFileURL(file).href);
  for (const [action, ...words] of steps.map((step) => step.split(" "))) {
    if (action === "click") {
      const [piece, index, bit] = words.map(Number);
      /** @type {{x: number, y: number}} */
      const position = await page.evaluate(`{
        const { viewer } = editor;
        const [hole, box] = [viewer.scene.seen({ piece: ${piece}, index: ${index} }).holes[${bit}], viewer.shown()];
        ({ x: (hole.x - box.left) * viewer.view.scale, y: (hole.y - box.top) * viewer.view.scale });
      }`);
      await page.click("#canvas", { position });
    } else if (action === "shot") {
      await page.screenshot({ path: words[0] });
    } else {
      await page.keyboard.press(action);
    }
  }
  if (errors.length > 0) throw errors[0];
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("s")]);
  await download.saveAs(saved);
  process.stdout.write(await page.innerText("#lines"));
} finally {
  await browser.close();
}
