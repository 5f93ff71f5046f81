// Times a bag's index in headless Chromium, each step until it is drawn, and prints milliseconds:
// to open it, to search it, for one more key, to clear the search, and to go to its end.
// usage: node time-index.mjs INDEX.html WORD. CHROMIUM names the browser.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [file, word] = process.argv.slice(2);
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 820 }, offline: true });
  const steps = [
    () => page.goto(pathToFileURL(file).href),
    () => page.fill("#words", word),
    () => page.keyboard.press("1"),
    () => page.fill("#words", ""),
    () => page.evaluate("scrollTo(0, document.body.scrollHeight)"),
  ];
  for (const step of steps) {
    const start = Date.now();
    await step();
    await page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))");
    process.stdout.write(`${Date.now() - start}\n`);
  }
} finally {
  await browser.close();
}
