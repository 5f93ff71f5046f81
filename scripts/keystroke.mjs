// Flips holes on the desk, and prints the median seconds until each is shown, checked and saved.
// usage: node keystroke.mjs ADDRESS FLIPS
// The desk's folder holds one item.
import process from "node:process";
import { launch } from "./chromium.mjs";

const [address, flips] = process.argv.slice(2);
/** In the page. A frame has been painted by the time of a task that follows its callbacks. */
const FLIP = `(async () => {
  const start = performance.now();
  const until = (wait) => new Promise(wait).then(() => (performance.now() - start) / 1000);
  const heard = ["check", "saved"].map((event) => until((done) => desk.item.addEventListener(event, done, { once: true })));
  document.dispatchEvent(new KeyboardEvent("keydown", { key: " " }));
  return Promise.all([until((done) => requestAnimationFrame(() => setTimeout(done))), ...heard]);
})()`;

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(300_000);
  await page.goto(address);
  await page.click(".card > button");
  await page.locator("#correct").waitFor();
  await page.locator("#fetching").waitFor({ state: "hidden" });
  /** @type {number[][]} */
  const times = [];
  while (times.length < Number(flips)) {
    await page.keyboard.press("PageDown");
    times.push(await page.evaluate(FLIP));
  }
  const median = (/** @type {number} */ column) => times.map((row) => row[column]).sort((one, other) => one - other)[times.length >> 1];
  process.stdout.write(JSON.stringify({ shown: median(0), checked: median(1), saved: median(2) }));
} finally {
  await browser.close();
}
