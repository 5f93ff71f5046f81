// The reading as the reviewer changes it: frames, edits, undo, and the text that they decode to.
/* exported Model */
"use strict";

/**
 * @typedef {{x: number, y: number, confidence: number}} Hole
 * @typedef {{x: number, y: number, pitch: number, holes: Hole[], origin?: number, time?: number}} Sighting
 * @typedef {{index: number, cause?: string, join?: string, holes?: number, alternatives?: number[]}} Doubt
 * @typedef {{index: number, from: number | null, to: number | null, reason: string}} Edit
 * @typedef {{kind: string, channels: number, values: number[], doubts: Doubt[], origin?: number,
 *   sightings?: Sighting[], edits?: Edit[], cautions?: string[], lettering?: unknown}} StoredPiece
 * @typedef {{text: string, role: string, shift: number | null}} Meaning
 * @typedef {{start: number, shifts: (Meaning | null)[][]}} Decoding
 * @typedef {{pieces: StoredPiece[], origins?: {path: string}[]}} Reading
 * @typedef {{photographs: {url: string, size: number[], pieces: number[]}[], ribbons: (string | null)[][]}} Pictures
 * @typedef {{value: number, doubt?: Doubt, seen?: Sighting, read?: number, error?: string, isEdited?: boolean}} Frame
 * @typedef {{stored: StoredPiece, frames: Frame[], meanings: Meaning[]}} Piece
 * @typedef {{piece: number, index: number}} Spot
 * @typedef {Spot & {before: Frame | null, after: Frame | null, reason: string, isWithLast?: boolean}} Change
 * @typedef {{piece: number, start: number, end: number}} Stretch
 * @typedef {Stretch & {number: number, isWrapped: boolean}} Line
 */

/** The size of small type, and the room beside a word of it, in its own letters. The style has the same. */
const [NAME_SIZE, HEX_SIZE, MARGIN] = [0.625, 0.85, 0.6];

class Model {
  /** @param {Reading} reading @param {Decoding} decoding */
  constructor(reading, decoding) {
    this.reading = reading;
    this.decoding = decoding;
    /** @type {Pictures} */
    this.pictures = { photographs: [], ribbons: [] };
    /** @type {Piece[]} */
    this.pieces = reading.pieces.map((stored) => {
      /** @type {Frame[]} */
      const frames = stored.values.map((value, index) => ({ value, seen: stored.sightings?.[index], read: index }));
      for (const doubt of stored.doubts) frames[doubt.index].doubt = doubt;
      return { stored, frames, meanings: [] };
    });
    /** @type {Change[]} */
    this.done = [];
    /** @type {Change[]} */
    this.undone = [];
    /** Is told of every change as it is made or taken back. @type {(change: Change, isUndoing: boolean) => void} */
    this.onchange = () => {};
    this.view = { columns: 80, hidesShifts: false };
    /** @type {Line[]} */
    this.lines = [];
    this.decode();
  }

  /** In place of those that it had. @param {(Spot & {message: string})[]} errors */
  setErrors(errors) {
    for (const { frames } of this.pieces) for (const frame of frames) if (frame.error) frame.error = undefined;
    for (const { piece, index, message } of errors) {
      const frames = this.pieces[piece]?.frames;
      const frame = frames?.[Math.min(index, frames.length - 1)];
      if (frame) frame.error = frame.error ? `${frame.error}; ${message}` : message;
    }
    if (this.view.hidesShifts) this.wrap();
  }

  /** @param {Spot} spot */
  frame(spot) {
    return this.pieces[spot.piece].frames[spot.index];
  }

  /** @param {Spot} spot */
  isCard(spot) {
    return this.pieces[spot.piece].stored.kind === "card";
  }

  /** A shift changes all that follows it, so everything is decoded again. */
  decode() {
    const { shifts, start } = this.decoding;
    /** @type {Meaning[]} */
    const inHex = [];
    const role = shifts.length > 0 ? "unknown" : "hex";
    let shift = start;
    for (const piece of this.pieces) {
      piece.meanings = piece.frames.map(({ value }) => {
        const meaning = shifts[shift]?.[value] ?? (inHex[value] ??= { text: value.toString(16).padStart(2, "0"), role, shift: null });
        shift = meaning.shift ?? shift;
        return meaning;
      });
    }
    this.wrap();
  }

  /** What prints nothing can be hidden, unless there is something to see in it. @param {Frame} frame @param {Meaning} meaning */
  isHidden(frame, { role }) {
    return this.view.hidesShifts && (role === "control" || role === "line") && !frame.doubt && !frame.error && !frame.isEdited;
  }

  /** Lines are numbered as `check` numbers them: a strip goes on with the line that the last one left open. */
  wrap() {
    let [number, isWrapped] = [1, false];
    this.lines = [];
    this.pieces.forEach(({ frames, meanings, stored }, piece) => {
      let [start, width] = [0, 0];
      for (let index = 0; index < frames.length; index++) {
        const { text, role } = meanings[index];
        if (!this.isHidden(frames[index], meanings[index])) width += role === "char" ? 1 : (role === "hex" ? HEX_SIZE : NAME_SIZE) * (text.length + MARGIN);
        const isLast = index + 1 === frames.length;
        const endsLine = role === "line" || (isLast && stored.kind === "card");
        if (endsLine || isLast || width >= this.view.columns) {
          this.lines.push({ piece, start, end: index + 1, number, isWrapped });
          [start, width, number, isWrapped] = [index + 1, 0, number + Number(endsLine), !endsLine];
        }
      }
    });
  }

  /** @param {Spot} spot */
  lineOf(spot) {
    return this.lines.findIndex((line) => line.piece === spot.piece && spot.index < line.end);
  }

  /** @param {Spot} spot @param {number} bit */
  flip(spot, bit) {
    const before = this.frame(spot);
    // The other doubtful holes of the frame have yet to be looked at.
    const holes = (before.doubt?.holes ?? 0) & ~(1 << bit);
    const isLeft = holes !== 0 || before.doubt?.join;
    const doubt = before.doubt && isLeft ? { ...before.doubt, holes, alternatives: undefined } : undefined;
    const after = { ...before, value: before.value ^ (1 << bit), doubt, error: undefined, isEdited: true };
    this.make([{ ...spot, before, after, reason: "review: a hole was flipped" }]);
  }

  /** A gap or a stretch of uncertain length is accepted whole. @param {Spot} spot */
  accept(spot) {
    const { frames } = this.pieces[spot.piece];
    const join = frames[spot.index].doubt?.join;
    let [start, end] = [spot.index, spot.index + 1];
    while (join && frames[start - 1]?.doubt?.join === join) start--;
    while (join && frames[end]?.doubt?.join === join) end++;
    const doubted = frames.slice(start, end).filter((frame) => frame.doubt);
    this.make(doubted.map((before, step) => ({ piece: spot.piece, index: start + step, before, after: { ...before, doubt: undefined }, reason: "review: accepted as read" })));
  }

  /** A frame to go before `spot`, half a pitch back in a photograph. @param {Spot} spot @param {number} value @returns {Frame} */
  newFrame(spot, value) {
    const { frames } = this.pieces[spot.piece];
    const [last, here, next] = [-1, 0, 1].map((step) => frames[spot.index + step]?.seen);
    const [from, to] = last ? [here, last] : [next ?? here, here];
    const [dx, dy] = from && to ? [(to.x - from.x) / 2, (to.y - from.y) / 2] : [0, 0];
    const holes = here?.holes.map((hole) => ({ x: hole.x + dx, y: hole.y + dy, confidence: 0.999 })) ?? [];
    const seen = here && { ...here, x: here.x + dx, y: here.y + dy, holes };
    return { value, seen, isEdited: true };
  }

  /** @param {Spot} spot */
  insert(spot) {
    this.make([{ ...spot, before: null, after: this.newFrame(spot, 0), reason: "review: a frame was put in" }]);
  }

  /** @param {Spot} spot */
  remove(spot) {
    if (this.pieces[spot.piece].frames.length < 2) return;
    this.make([{ ...spot, before: this.frame(spot), after: null, reason: "review: a frame was taken out" }]);
  }

  /**
   * Makes edits whose places are all in the reading as it is now. Gives false, and makes none, if one does not fit.
   * @param {(Spot & {from: number | null, to: number | null})[]} edits @param {string} reason
   */
  mend(edits, reason) {
    if (edits.some((edit) => !this.frame(edit) || (edit.from !== null && edit.from !== this.frame(edit).value))) return false;
    const changes = edits.map(({ piece, index, from, to }) => {
      const before = from === null ? null : this.frame({ piece, index });
      const doubt = before?.doubt?.join ? { ...before.doubt, holes: 0, alternatives: undefined } : undefined;
      const after = to === null ? null : before ? { ...before, value: to, doubt, error: undefined, isEdited: true } : this.newFrame({ piece, index }, to);
      return { piece, index, before, after, reason };
    });
    this.make(changes.sort((one, other) => other.index - one.index));
    return true;
  }

  /** They are undone together. @param {Change[]} changes */
  make(changes) {
    if (changes.length === 0) return;
    this.undone = changes.map((change, step) => ({ ...change, isWithLast: step > 0 })).reverse();
    this.redo();
  }

  redo() {
    let change = this.pass(false);
    while (this.undone.at(-1)?.isWithLast) change = this.pass(false);
    this.decode();
    return change;
  }

  undo() {
    let change = this.pass(true);
    while (change?.isWithLast) change = this.pass(true);
    this.decode();
    return change;
  }

  /** Moves the last change of one list to the other, and gives it. @param {boolean} isUndoing */
  pass(isUndoing) {
    const change = (isUndoing ? this.done : this.undone).pop();
    if (!change) return undefined;
    const [old, put] = isUndoing ? [change.after, change.before] : [change.before, change.after];
    this.pieces[change.piece].frames.splice(change.index, old ? 1 : 0, ...(put ? [put] : []));
    (isUndoing ? this.undone : this.done).push(change);
    this.onchange(change, isUndoing);
    return change;
  }

  /** Every doubt, error and meaningless value, in order. */
  marks() {
    /** @type {Spot[]} */
    const marks = [];
    this.pieces.forEach(({ frames, meanings }, piece) => {
      frames.forEach(({ doubt, error }, index) => {
        // A stretch of uncertain length is one thing to look at.
        const isNew = doubt && !(doubt.join && doubt.join === frames[index - 1]?.doubt?.join);
        if (isNew || error || meanings[index].role === "unknown") marks.push({ piece, index });
      });
    });
    return marks;
  }

  /** The reading as `chadless` stores one. */
  saved() {
    const pieces = this.pieces.map(({ stored, frames }, piece) => {
      const edits = this.done
        .filter((change) => change.piece === piece)
        .map(({ index, before, after, reason }) => ({ index, from: before?.value ?? null, to: after?.value ?? null, reason }));
      return {
        ...stored,
        values: frames.map((frame) => frame.value),
        doubts: frames.flatMap((frame, index) => (frame.doubt ? [{ ...frame.doubt, index }] : [])),
        sightings: stored.sightings && frames.map((frame) => frame.seen),
        lettering: frames.length === stored.values.length ? stored.lettering : undefined,
        edits: [...(stored.edits ?? []), ...edits],
      };
    });
    return { version: 1, ...this.reading, pieces };
  }
}
