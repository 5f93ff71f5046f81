// Small parts of the page. Text is only ever put in as text, and the page's policy allows no other way.
/// <reference path="../../review/editor.js" />
/* exported messageOf, field, button, fillMenu, mediumMenu, sign, remark, notice, dismissComplaints, withProgress, download, drawHoles */

/** @typedef {"sound" | "doubt" | "error" | "unread" | "unreadable" | "note"} Status */

/** Colour is never the only sign. @type {Record<Status, string>} */
const SIGNS = { sound: "✓", doubt: "?", error: "▲", unread: "○", unreadable: "⊘", note: "i" };

/** An input, a menu or a text area. @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {...(Node | string | false | undefined)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) made.append(child);
  return made;
}

/** @param {string} label @param {() => unknown} action */
const button = (label, action) => make("button", { type: "button", onclick: () => action() }, label);

/** Keeps the choice that it had, if that is still offered. @param {HTMLElement} menu @param {string[][]} options values and labels @param {string} [chosen] */
function fillMenu(menu, options, chosen = /** @type {HTMLSelectElement} */ (menu).value) {
  menu.replaceChildren(...options.map(([value, label]) => make("option", { value, selected: value === chosen }, label)));
  return menu;
}

/** @param {string} id */
const mediumMenu = (id) => fillMenu(element(id), [["", "As found"], ...["5", "6", "7", "8"].map((holes) => [holes, `${holes}-hole tape`]), ["12", "Cards"]]);

/** @param {Status} status */
const sign = (status) => make("span", { className: `sign ${status}`, ariaHidden: "true" }, SIGNS[status]);

/** A row of a list of remarks. @param {Status} status @param {Node | string} text @param {...(Node | false | undefined)} actions */
const remark = (status, text, ...actions) => make("li", {}, sign(status), make("div", { className: "grow" }, text), ...actions);

/** @param {unknown} error */
const wasCancelled = (error) => error instanceof DOMException && error.name === "AbortError";
/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** Good news goes after a while, and anything else stays until it is dismissed or an item is opened. @param {Status} status @param {string} text */
function notice(status, text) {
  const row = make("div", { className: "notice" }, sign(status), make("p", { className: "grow" }, text));
  row.append(button("Dismiss", () => row.remove()));
  if (status === "sound") setTimeout(() => row.remove(), 10_000);
  row.dataset.status = status;
  element("tray").append(row);
}

function dismissComplaints() {
  for (const row of element("tray").querySelectorAll("[data-status=error], [data-status=doubt]")) row.remove();
}

/**
 * Shows long work with a way to cancel it. Gives undefined if it is cancelled.
 * @template T
 * @param {string} label @param {(signal: AbortSignal, show: (doing: string, share?: number) => void) => Promise<T>} work
 */
async function withProgress(label, work) {
  const [control, bar, detail] = [new AbortController(), make("progress", { ariaLabel: label }), make("span", { className: "faint detail", ariaHidden: "true" })];
  const row = make("div", { className: "notice working" }, make("div", { className: "grow" }, make("p", {}, label, " ", detail), bar), button("Cancel", () => control.abort()));
  const escape = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && !document.querySelector("dialog[open]") && element("run").hidden && control.abort();
  element("tray").append(row);
  document.addEventListener("keydown", escape);
  try {
    return await work(control.signal, (doing, share) => {
      detail.textContent = doing;
      if (share) bar.value = share;
      else bar.removeAttribute("value");
    });
  } catch (error) {
    if (!wasCancelled(error)) throw error;
    return undefined;
  } finally {
    document.removeEventListener("keydown", escape);
    row.remove();
  }
}

/** @param {string} name @param {BlobPart} content */
function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A card, or a short length of tape across the whole canvas. @param {HTMLCanvasElement} canvas @param {{kind: string, channels: number, values: number[]}} piece */
function drawHoles(canvas, { kind, channels, values }) {
  const pen = canvas.getContext("2d");
  if (!pen) return canvas;
  const isCard = kind === "card";
  const [width, height] = isCard ? [84, 13 * CARD_ROW] : [Math.max(values.length, 1) + 1, channels + 2];
  const scale = Math.min(canvas.width / (isCard ? 92 : 37), canvas.height / (height * (isCard ? 1.1 : 1)));
  pen.setTransform(scale, 0, 0, scale, (canvas.width - width * scale) / 2, (canvas.height - height * scale) / 2);
  pen.fillStyle = INK.paper;
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = INK.ground;
  const punch = (/** @type {string} */ shape, /** @type {number} */ x, /** @type {number} */ y) => {
    pen.translate(x, y);
    pen.fill(SHAPES[shape]);
    pen.translate(-x, -y);
  };
  const belowFeed = channels === 5 ? 2 : 3;
  values.forEach((value, index) => {
    if (!isCard) punch("feed", index + 1, belowFeed + 1);
    for (let bit = 0; bit < channels; bit++) {
      if ((value >> bit) & 1) punch(isCard ? "slot" : "hole", index + (isCard ? 2.5 : 1), isCard ? (12 - bit) * CARD_ROW : bit + (bit < belowFeed ? 1 : 2));
    }
  });
  return canvas;
}
