// Joins the model, the viewer and the listing to the keys and the buttons.

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Record<string, string>} */
const CAUSES = { unclear: "unclear", incomplete: "torn or cut off", hidden: "hidden", conflict: "read two ways", gap: "tape is missing here", length: "the length of this stretch" };
const CARD_ROWS = ["9", "8", "7", "6", "5", "4", "3", "2", "1", "0", "11", "12"];

const model = new Model(JSON.parse(element("data").textContent ?? ""));
const scenes = scenesOf(model);
/** @type {Cursor} */
let cursor = { piece: model.lines[0].piece, index: 0, bit: 0 };
/** The last change that has been saved. @type {Change | undefined} */
let savedAt;
let marks = model.marks();

/** @param {Spot} [spot] */
function point(spot) {
  viewer.pointed = spot;
  viewer.redraw();
  listing.point(spot);
}

const viewer = new Viewer(/** @type {HTMLCanvasElement} */ (element("canvas")), scenes[cursor.piece], cursor, {
  point,
  press: (pressed, isOnHole) => {
    cursor = pressed;
    if (isOnHole) ACTIONS.flip();
    else go(cursor);
  },
});
const listing = new Listing(element("listing"), element("lines"), model, cursor, { point, press: (spot) => go(spot) });

/** @param {Spot & {bit?: number}} spot */
function go(spot, isClose = false) {
  const { frames, stored } = model.pieces[spot.piece];
  const within = (/** @type {number} */ value, /** @type {number} */ count) => Math.min(Math.max(value, 0), count - 1);
  cursor = { piece: spot.piece, index: within(spot.index, frames.length), bit: within(spot.bit ?? cursor.bit, stored.channels) };
  viewer.show(scenes[cursor.piece], cursor, isClose);
  listing.show(cursor);
  element("status").textContent = describe();
  const counted = (/** @type {number} */ count, /** @type {string} */ noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  element("counts").textContent = `${counted(marks.length, "mark")} to look at · ${counted(model.done.length, "edit")}`;
  const isCard = model.isCard(cursor);
  const isOff = { undo: !model.done.length, redo: !model.undone.length, insert: isCard, remove: isCard, accept: !model.frame(cursor).doubt, next: !marks.length, previous: !marks.length };
  for (const [id, off] of Object.entries(isOff)) element(id).setAttribute("aria-disabled", String(off));
}

function describe() {
  const [{ value, doubt, error, seen }, { meanings, stored }] = [model.frame(cursor), model.pieces[cursor.piece]];
  const [piece, unit, hole] = model.isCard(cursor) ? ["Card", "column", `row ${CARD_ROWS[cursor.bit]}`] : ["Strip", "frame", `channel ${cursor.bit + 1}`];
  const hex = (/** @type {number} */ value) => value.toString(16).padStart(2, "0");
  const { text, role } = meanings[cursor.index];
  const facts = [
    `${piece} ${cursor.piece + 1}, ${unit} ${cursor.index + 1}: ${hex(value)}, ${role === "unknown" ? "no meaning or bad parity" : `“${text}”`}`,
    `${hole} ${(value >> cursor.bit) & 1 ? "punched" : "not punched"}`,
    doubt && `in doubt: ${CAUSES[doubt.join ?? doubt.cause ?? ""] ?? "not sure"}${doubt.alternatives?.length ? `, may be ${doubt.alternatives.map(hex).join(" or ")}` : ""}`,
    error && `error when this page was made: ${error}`,
    seen?.time === undefined ? model.data.reading.origins?.[seen?.origin ?? -1]?.path : `${seen.time.toFixed(1)} s into the video`,
    ...(stored.cautions ?? []),
  ];
  return facts.filter(Boolean).join(" · ");
}

/** @param {Spot} [spot] */
function changed(spot = cursor) {
  viewer.pointed = undefined;
  scenes[spot.piece].layOut();
  marks = model.marks();
  go(spot);
}

/** @param {number} way */
function stepToMark(way) {
  const isBeyond = (/** @type {Spot} */ mark) => way * (mark.piece - cursor.piece || mark.index - cursor.index) > 0;
  const ordered = way > 0 ? marks : [...marks].reverse();
  const mark = ordered.find(isBeyond) ?? ordered[0];
  if (!mark) return;
  const holes = model.frame(mark).doubt?.holes;
  go({ ...mark, bit: holes ? Math.log2(holes & -holes) : undefined }, true);
}

/** @param {number} way */
function stepFrame(way) {
  const [here, next] = [model.lines[model.lineOf(cursor)], model.lines[model.lineOf(cursor) + way]];
  const index = cursor.index + way;
  if (index >= here.start && index < here.end) go({ piece: cursor.piece, index });
  else if (next) go({ piece: next.piece, index: way > 0 ? next.start : next.end - 1 });
}

/** @param {number} number */
function goToLine(number) {
  const line = model.lines[number];
  if (line) go({ piece: line.piece, index: line.start });
}

/** Up on the screen, whichever way the channels are numbered. @param {number} way */
function stepHole(way) {
  const { holes } = scenes[cursor.piece].seen(cursor);
  const [low, high] = [holes[0], holes[holes.length - 1]];
  go({ ...cursor, bit: cursor.bit + (high.x + high.y < low.x + low.y ? way : -way) });
}

function save() {
  const url = URL.createObjectURL(new Blob([JSON.stringify(model.saved())], { type: "application/json" }));
  const stem = model.data.title.split(/[,/\\]/).at(-1)?.trim().replace(/\.\w+$/, "");
  Object.assign(document.createElement("a"), { href: url, download: `${stem}-reviewed.json` }).click();
  savedAt = model.done.at(-1);
}

/** @param {(spot: Spot) => void} change */
const edit = (change) => () => {
  change({ piece: cursor.piece, index: cursor.index });
  changed();
};

/** Those with a button go by its id. @type {Record<string, () => void>} */
const ACTIONS = {
  flip: edit((spot) => model.flip(spot, cursor.bit)),
  accept: edit((spot) => model.accept(spot)),
  insert: edit((spot) => model.isCard(spot) || model.insert(spot)),
  remove: edit((spot) => model.isCard(spot) || model.remove(spot)),
  undo: () => changed(model.undo()),
  redo: () => changed(model.redo()),
  next: () => stepToMark(1),
  previous: () => stepToMark(-1),
  in: () => viewer.zoom(1.4),
  out: () => viewer.zoom(1 / 1.4),
  fit: () => viewer.fit(),
  save,
};

/** @type {Record<string, () => void>} */
const KEYS = {
  arrowright: () => stepFrame(1),
  arrowleft: () => stepFrame(-1),
  arrowup: () => stepHole(1),
  arrowdown: () => stepHole(-1),
  pagedown: () => goToLine(model.lineOf(cursor) + 1),
  pageup: () => goToLine(model.lineOf(cursor) - 1),
  home: () => goToLine(0),
  end: () => goToLine(model.lines.length - 1),
  " ": ACTIONS.flip,
  a: ACTIONS.accept,
  i: ACTIONS.insert,
  delete: ACTIONS.remove,
  backspace: ACTIONS.remove,
  u: ACTIONS.undo,
  r: ACTIONS.redo,
  n: ACTIONS.next,
  p: ACTIONS.previous,
  "+": ACTIONS.in,
  "=": ACTIONS.in,
  "-": ACTIONS.out,
  0: ACTIONS.fit,
  s: save,
  "control z": ACTIONS.undo,
  "control y": ACTIONS.redo,
  "control s": save,
};

for (const [id, action] of Object.entries(ACTIONS)) {
  document.getElementById(id)?.addEventListener("click", (event) => {
    action();
    // After a click with the mouse, space should flip a hole and not press the button again.
    if (event.detail > 0) element("canvas").focus();
  });
}
document.addEventListener("keydown", (event) => {
  const action = KEYS[(event.ctrlKey || event.metaKey ? "control " : "") + event.key.toLowerCase()];
  if (!action || event.altKey || (event.key === " " && event.target instanceof HTMLButtonElement)) return;
  event.preventDefault();
  action();
});
window.addEventListener("beforeunload", (event) => {
  if (model.done.at(-1) !== savedAt) event.preventDefault();
});
document.body.classList.toggle("cards", model.isCard(cursor));
viewer.fit();
go(cursor);
element("canvas").focus();
