// Goes through the desk's five steps in headless Chromium, as a person would.
// usage: node afternoon.mjs ADDRESS FILES [SHOTS]
// FILES is a folder of what tests/product/desk/browser.rs has made, and takes the downloads.
// With SHOTS, a picture of each state is put in that folder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import process from "node:process";
import { launch } from "./chromium.mjs";

const [address, files, shots] = process.argv.slice(2);
const MARKUP = '=<img src=x onerror="alert(1)">';
/** Seconds into the film. */
const TAPE_HAS_PASSED = 18;
const camera = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream", `--use-file-for-fake-video-capture=${path.join(files, "film.y4m")}`];
const browser = await launch(camera);
const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
context.setDefaultTimeout(120_000);
/** @type {string[]} */
const troubles = [];
context.on("weberror", (error) => troubles.push(String(error.error())));
context.on("console", (message) => /Content Security|Trusted/.test(message.text()) && troubles.push(message.text()));
context.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(address) || troubles.push(request.url()));
const page = await context.newPage();

/** Waits until a part of the page has some text. @param {string} selector @param {string | RegExp} hasText */
const shows = (selector, hasText, tab = page) => tab.locator(selector, { hasText }).first().waitFor();
/** @param {string} name */
const press = (name, tab = page) => tab.getByRole("button", { name, exact: true }).first().press("Enter");
/** @param {string} step */
async function goTo(step) {
  await page.locator(`#to-${step}`).press("Enter");
  await page.locator(`#${step}`).waitFor();
}

/** @param {string} name */
async function shot(name, tab = page) {
  for (const colorScheme of shots ? /** @type {const} */ (["dark", "light"]) : []) {
    await tab.emulateMedia({ colorScheme });
    await tab.screenshot({ path: path.join(shots, `${name}-${colorScheme}.png`) });
  }
}

/** @param {string[]} names */
async function drop(names) {
  const contents = names.map((name) => ({ name, base64: readFileSync(path.join(files, name), "base64") }));
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new globalThis.DataTransfer();
    for (const { name, base64 } of contents) transfer.items.add(new globalThis.File([Uint8Array.from(globalThis.atob(base64), (byte) => byte.charCodeAt(0))], name));
    return transfer;
  }, contents);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/** @param {string} title */
async function open(title) {
  await goTo("shelf");
  await page.locator(".card > button", { hasText: title }).first().press("Enter");
  await page.locator("#correct").waitFor();
}

/** @param {string} label */
async function download(label) {
  const [saved] = await Promise.all([page.waitForEvent("download"), press(label)]);
  await saved.saveAs(path.join(files, "downloads", saved.suggestedFilename()));
}

async function bringIn() {
  await page.goto(address);
  await shows("#welcome", "Nothing is on the desk yet");
  await shot("empty");
  await drop(["loop.txt", "torn.json", "empty.bin", "square.txt"]);
  await shows("dialog", "Are these 4 files one tape or deck?");
  await shot("several");
  await press("They are separate");
  await shows(".notice", "empty.bin: the file is empty");
  await shows(".card:has-text('torn.json')", "1 error");
  await page.locator(".working").waitFor({ state: "detached" });
  await drop(["2.jpg", "1.jpg"]);
  await press("They are one tape or deck");
  await shows(".working", "Reading 1.jpg and 1 more");
  await shot("reading");
  await shows("#found", "joined from 2 pictures");
  assert.equal(await page.locator(".notice", { hasText: "empty.bin" }).count(), 0, "an old error goes when an item is opened");
  await shows("#lines", "POLYGONS");
}

async function useTheCamera() {
  await goTo("camera");
  await shot("camera-idle");
  await press("Start the camera");
  // It is finished by the film's own clock, however far behind a busy machine is.
  const pulled = page.waitForFunction((end) => (globalThis.document.querySelector("video")?.currentTime ?? 0) > end, TAPE_HAS_PASSED);
  await Promise.all([shows("#live", "POLYGONS").then(() => shot("camera")), pulled.then(() => press("Finish and correct"))]);
  await shows("#current-name", /^camera/);
  await shows("#verdict", "Pegasus Autocode: 0 errors");
  await page.locator("#fetching").waitFor({ state: "hidden" });
  assert.ok(await page.evaluate("desk.item.model.pictures.ribbons[0][0]"), "the tape is shown from the camera's pictures");
  await shot("filmed");
}

async function correct() {
  await open("torn.json");
  await shows("#verdict", "1 error");
  await shows("#found .offer", "Clearly");
  await page.keyboard.press("n");
  await shot("repair");
  await press("Mend");
  await shows("#verdict", "0 errors");
  await page.keyboard.press("u");
  await shows("#verdict", "1 error");
  await page.keyboard.press("Space");
  await shows("#verdict", "0 errors");
  await shows("#saving", "Saved");
  await page.reload();
  await shows("#lines", "→1,2000>n1");
  await shows("#counts", "0 marks to look at · 1 edit");

  assert.match(await page.innerText("#lines"), /CR/);
  await page.keyboard.press("h");
  assert.doesNotMatch(await page.innerText("#lines"), /CR/);
  await page.selectOption("#code", "ita2");
  await page.locator("#lines", { hasText: "→1,2000" }).waitFor({ state: "detached" });
  await page.selectOption("#code", "");
  await page.selectOption("#direction", "reversed");
  await shows("#verdict", "No language");
  await page.selectOption("#direction", "");
  await shows("#verdict", "Pegasus Autocode: 0 errors");
  await page.selectOption("#language", "mercury");
  await shows("#verdict", "Mercury Autocode");
  await page.selectOption("#language", "");
  await shows("#verdict", "Pegasus Autocode: 0 errors");
  await shows("#saving", "Saved");
}

async function run() {
  await goTo("run");
  await press("▶ Run");
  await shows("#ending", "It ran to its end");
  await shows("#page", "+1536 +3.14159 +3.14160");
  await shot("run");

  await open("loop.txt");
  await goTo("run");
  await page.click("#run summary");
  await page.fill("#max-steps", "1000000000000000");
  await press("▶ Run");
  await shows("#page", "+7");
  await press("■ Stop");
  await shows("#ending", "You stopped it");

  await open("square.txt");
  await goTo("run");
  assert.notEqual(await page.inputValue("#max-steps"), "1000000000000000");
  await page.fill("#typed-data", "-4\n");
  await press("▶ Run");
  await shows("#ending", "It stopped at a fault");
  await shot("fault");
  await press("Show");
  await shows(".line[data-number='3']:has(.cursor)", "SQRT");
  await goTo("run");
  await page.fill("#typed-data", "+144\n");
  await shows("#stale", "Out of date");
  await page.fill("#settings [name=serial]", "x");
  await press("▶ Run");
  await shows("#said", "--serial");
  await page.fill("#settings [name=serial]", "");
  await page.keyboard.press("Control+Enter");
  await shows("#page", "+12.0");
}

async function keep() {
  await goTo("keep");
  await page.fill("#title", MARKUP);
  await page.fill("#notes", "From the second box.");
  await page.selectOption("#to", "raw");
  await download("Save a copy");

  // A tab catches up when it gets the focus, so this one is kept from it.
  await page.evaluate(() => globalThis.addEventListener("focus", (event) => event.stopImmediatePropagation(), true));
  const other = await context.newPage();
  await other.goto(page.url());
  await other.fill("#notes", "From the third box.");
  await shows("#saving", "Saved", other);
  await other.close();
  await page.fill("#notes", "From the fourth box.");
  await shows("#unsaved", "changed in another tab");
  await shot("conflict");
  // A step that is slow to load leaves the focus where it has been put meanwhile.
  await page.route("**/shelf", (route) => page.focus("#to-shelf").then(() => route.continue()));
  await press("Drop mine, and load theirs");
  await page.waitForFunction(() => [...globalThis.document.querySelectorAll("textarea")].some(({ value }) => value === "From the third box."));
  await page.unrouteAll({ behavior: "wait" });
  assert.equal(await page.locator(":focus").getAttribute("id"), "to-shelf");
  await page.locator("#unsaved").waitFor({ state: "hidden" });

  await goTo("shelf");
  for (const title of [MARKUP, "torn.json"]) await page.getByLabel(`Tick ${title}`).press("Space");
  await shows(".card:has-text('camera')", "Pegasus Autocode");
  await shot("shelf");
  assert.equal(await page.locator("img[src=x]").count(), 0);
  await goTo("keep");
  assert.equal(await page.inputValue("#notes"), "From the third box.");
  await page.fill("#bag-name", "box 4");
  await press("Make the bag");
  await shows("#bagged", "bags/box 4 is made");
  await press("Verify");
  await shows("#report", "1 valid");
  await download("Save as CSV");
  await shot("keep");
}

try {
  for (const step of [bringIn, useTheCamera, correct, run, keep]) await step();
  assert.deepEqual(troubles, []);
} catch (error) {
  await shot("failed");
  throw new Error(`the page showed:\n${await page.innerText("body")}\n${troubles.join("\n")}`, { cause: error });
} finally {
  await browser.close();
}
