// Joins a model, the viewer and the listing to the keys and the buttons of the bench.
/// <reference path="model.js" />
/// <reference path="scene.js" />
/// <reference path="viewer.js" />
/// <reference path="listing.js" />
/* exported Editor */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {Record<string, string>} */
const CAUSES = { unclear: "unclear", incomplete: "torn or cut off", hidden: "hidden", conflict: "read two ways", gap: "tape is missing here", length: "the length of this stretch" };
const CARD_ROWS = ["9", "8", "7", "6", "5", "4", "3", "2", "1", "0", "11", "12"];

class Editor {
  /** @param {Model} model @param {string} errorLabel what goes before an error's message */
  constructor(model, errorLabel) {
    this.model = model;
    this.errorLabel = errorLabel;
    this.scenes = scenesOf(model);
    /** @type {Cursor} */
    this.cursor = { piece: model.lines[0].piece, index: 0, bit: 0 };
    /** @type {Spot[]} */
    this.marks = [];
    this.hide = /** @type {HTMLInputElement} */ (element("hide"));
    const point = (/** @type {Spot | undefined} */ spot) => this.point(spot);
    /** @type {Viewer} */
    this.viewer = new Viewer(/** @type {HTMLCanvasElement} */ (element("canvas")), this.scenes[this.cursor.piece], this.cursor, {
      point,
      press: (pressed, isOnHole) => {
        this.cursor = pressed;
        if (isOnHole) this.actions.flip();
        else this.go(pressed);
      },
    });
    /** @type {Listing} */
    this.listing = new Listing(element("listing"), element("lines"), model, this.cursor, { point, press: (spot) => this.go(spot) });
    /** @param {(spot: Spot) => void} change */
    const edit = (change) => () => {
      change({ piece: this.cursor.piece, index: this.cursor.index });
      this.changed();
    };
    /** Those with a button go by its id. @type {Record<string, () => void>} */
    this.actions = {
      flip: edit((spot) => this.model.flip(spot, this.cursor.bit)),
      accept: edit((spot) => this.model.accept(spot)),
      insert: edit((spot) => this.model.isCard(spot) || this.model.insert(spot)),
      remove: edit((spot) => this.model.isCard(spot) || this.model.remove(spot)),
      undo: () => this.changed(this.model.undo()),
      redo: () => this.changed(this.model.redo()),
      next: () => this.stepToMark(1),
      previous: () => this.stepToMark(-1),
      in: () => this.viewer.zoom(1.4),
      out: () => this.viewer.zoom(1 / 1.4),
      fit: () => this.viewer.fit(),
      hide: () => this.wrap(),
    };
    /** @type {Record<string, () => void>} */
    this.keys = this.usualKeys();
    this.listen();
    this.load(model);
  }

  usualKeys() {
    const { flip, accept, insert, remove, undo, redo, next, previous, out, fit, in: closer } = this.actions;
    return {
      arrowright: () => this.stepFrame(1),
      arrowleft: () => this.stepFrame(-1),
      arrowup: () => this.stepHole(1),
      arrowdown: () => this.stepHole(-1),
      pagedown: () => this.goToRow(this.model.lineOf(this.cursor) + 1),
      pageup: () => this.goToRow(this.model.lineOf(this.cursor) - 1),
      home: () => this.goToRow(0),
      end: () => this.goToRow(this.model.lines.length - 1),
      h: () => this.hide.click(),
      ...{ " ": flip, a: accept, i: insert, delete: remove, backspace: remove, n: next, p: previous },
      ...{ u: undo, r: redo, "control z": undo, "control y": redo, "+": closer, "=": closer, "-": out, 0: fit },
    };
  }

  listen() {
    for (const [id, action] of Object.entries(this.actions)) {
      document.getElementById(id)?.addEventListener("click", (event) => {
        action();
        // After a click with the mouse, space should flip a hole and not press the button again.
        if (event.detail > 0) element("canvas").focus();
      });
    }
    document.addEventListener("keydown", (event) => {
      const action = this.keys[(event.ctrlKey || event.metaKey ? "control " : "") + event.key.toLowerCase()];
      const owners = `select, textarea, dialog, input:not([type=checkbox])${event.key === " " ? ", button, a, input, summary" : ""}`;
      const isOthers = event.target instanceof Element && event.target.closest(owners);
      if (!action || event.altKey || isOthers || element("bench").closest("[hidden], [inert]")) return;
      event.preventDefault();
      action();
    });
  }

  /** Shows another reading, from its start. @param {Model} model */
  load(model) {
    this.model = this.listing.model = model;
    this.cursor = { piece: model.lines[0].piece, index: 0, bit: 0 };
    this.listing.cursor = this.cursor;
    element("bench").classList.toggle("cards", model.isCard(this.cursor));
    this.setPictures(model.pictures);
    this.wrap();
  }

  /** @param {Pictures} pictures */
  setPictures(pictures) {
    this.model.pictures = pictures;
    this.scenes = scenesOf(this.model);
    this.changed();
  }

  wrap() {
    this.model.view.hidesShifts = this.hide.checked;
    this.listing.fit();
  }

  /** @param {Spot} [spot] */
  point(spot) {
    this.viewer.pointed = spot;
    this.viewer.redraw();
    this.listing.point(spot);
  }

  /** @param {Spot & {bit?: number}} spot */
  go(spot, isClose = false) {
    const { frames, stored } = this.model.pieces[spot.piece];
    const within = (/** @type {number} */ value, /** @type {number} */ count) => Math.min(Math.max(value, 0), count - 1);
    this.cursor = { piece: spot.piece, index: within(spot.index, frames.length), bit: within(spot.bit ?? this.cursor.bit, stored.channels) };
    this.viewer.show(this.scenes[spot.piece], this.cursor, isClose);
    this.listing.show(this.cursor);
    this.report();
  }

  /** Zooms in on a frame, and on its first doubtful hole. @param {Spot} spot */
  examine(spot) {
    const holes = this.model.frame(spot)?.doubt?.holes;
    this.go({ ...spot, bit: holes ? Math.log2(holes & -holes) : undefined }, true);
  }

  /** After an edit. @param {Spot} [spot] */
  changed(spot = this.cursor) {
    this.viewer.pointed = undefined;
    this.scenes[spot.piece].layOut();
    this.marks = this.model.marks();
    this.go(spot);
  }

  /** After the errors or the code have changed. Nothing moves. */
  refresh() {
    this.marks = this.model.marks();
    this.viewer.redraw();
    this.listing.draw();
    this.report();
  }

  report() {
    const { model, cursor, marks } = this;
    element("status").textContent = element("status").title = this.describe();
    const edits = model.done.length + model.pieces.reduce((sum, { stored }) => sum + (stored.edits?.length ?? 0), 0);
    element("counts").textContent = `${counted(marks.length, "mark")} to look at · ${counted(edits, "edit")}`;
    const isCard = model.isCard(cursor);
    const isOff = { undo: !model.done.length, redo: !model.undone.length, insert: isCard, remove: isCard, accept: !model.frame(cursor).doubt, next: !marks.length, previous: !marks.length };
    for (const [id, off] of Object.entries(isOff)) element(id).setAttribute("aria-disabled", String(off));
  }

  describe() {
    const { model, cursor } = this;
    const [{ value, doubt, error, seen }, { meanings, stored }] = [model.frame(cursor), model.pieces[cursor.piece]];
    const [piece, unit, hole] = model.isCard(cursor) ? ["Card", "column", `row ${CARD_ROWS[cursor.bit]}`] : ["Strip", "frame", `channel ${cursor.bit + 1}`];
    const hex = (/** @type {number} */ value) => value.toString(16).padStart(2, "0");
    const { text, role } = meanings[cursor.index];
    const meaning = { unknown: ", no meaning or bad parity", hex: "" }[role] ?? `, “${text}”`;
    const facts = [
      `${piece} ${cursor.piece + 1}, ${unit} ${cursor.index + 1}: ${hex(value)}${meaning}`,
      `${hole} ${(value >> cursor.bit) & 1 ? "punched" : "not punched"}`,
      doubt && `in doubt: ${CAUSES[doubt.join ?? doubt.cause ?? ""] ?? "not sure"}${doubt.alternatives?.length ? `, may be ${doubt.alternatives.map(hex).join(" or ")}` : ""}`,
      error && `${this.errorLabel}: ${error}`,
      seen?.time === undefined ? model.reading.origins?.[seen?.origin ?? -1]?.path : `${seen.time.toFixed(1)} s into the video`,
      ...(stored.cautions ?? []),
    ];
    return facts.filter(Boolean).join(" · ");
  }

  /** @param {number} way */
  stepToMark(way) {
    const isBeyond = (/** @type {Spot} */ mark) => way * (mark.piece - this.cursor.piece || mark.index - this.cursor.index) > 0;
    const ordered = way > 0 ? this.marks : [...this.marks].reverse();
    const mark = ordered.find(isBeyond) ?? ordered[0];
    if (mark) this.examine(mark);
  }

  /** @param {number} way */
  stepFrame(way) {
    const { model, cursor } = this;
    const [here, next] = [model.lines[model.lineOf(cursor)], model.lines[model.lineOf(cursor) + way]];
    const index = cursor.index + way;
    if (index >= here.start && index < here.end) this.go({ piece: cursor.piece, index });
    else if (next) this.go({ piece: next.piece, index: way > 0 ? next.start : next.end - 1 });
  }

  /** @param {number} row of the listing, from 0 */
  goToRow(row) {
    const line = this.model.lines[row];
    if (line) this.go({ piece: line.piece, index: line.start });
  }

  /** Up on the screen, whichever way the channels are numbered. @param {number} way */
  stepHole(way) {
    const { holes } = this.scenes[this.cursor.piece].seen(this.cursor);
    const [low, high] = [holes[0], holes[holes.length - 1]];
    this.go({ ...this.cursor, bit: this.cursor.bit + (high.x + high.y < low.x + low.y ? way : -way) });
  }
}
