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
 * @typedef {{title: string, start: number, shifts: (Meaning | null)[][],
 *   reading: {pieces: StoredPiece[], origins?: {path: string}[]},
 *   photographs: {url: string, size: number[], pieces: number[]}[], ribbons: (string | null)[][],
 *   errors: {piece: number, index: number, message: string}[]}} PageData
 * @typedef {{value: number, doubt?: Doubt, seen?: Sighting, read?: number, error?: string, isEdited?: boolean}} Frame
 * @typedef {{stored: StoredPiece, frames: Frame[], meanings: Meaning[]}} Piece
 * @typedef {{piece: number, index: number}} Spot
 * @typedef {Spot & {before: Frame | null, after: Frame | null, reason: string}} Change
 * @typedef {{piece: number, start: number, end: number}} Stretch
 */

/** In frames: of text, and of hex where there is no code. */
const [LONGEST_LINE, LONGEST_HEX_LINE] = [72, 24];

class Model {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    /** @type {Piece[]} */
    this.pieces = data.reading.pieces.map((stored) => {
      /** @type {Frame[]} */
      const frames = stored.values.map((value, index) => ({ value, seen: stored.sightings?.[index], read: index }));
      for (const doubt of stored.doubts) frames[doubt.index].doubt = doubt;
      return { stored, frames, meanings: [] };
    });
    for (const { piece, index, message } of data.errors) {
      const frame = this.pieces[piece].frames[index];
      frame.error = frame.error ? `${frame.error}; ${message}` : message;
    }
    /** @type {Change[]} */
    this.done = [];
    /** @type {Change[]} */
    this.undone = [];
    /** @type {Stretch[]} */
    this.lines = [];
    this.decode();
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
    let shift = this.data.start;
    this.lines = [];
    this.pieces.forEach((piece, number) => {
      let start = 0;
      piece.meanings = piece.frames.map(({ value }, index) => {
        const role = this.data.shifts.length > 0 ? "unknown" : "control";
        const meaning = this.data.shifts[shift]?.[value] ?? { text: value.toString(16).padStart(2, "0"), role, shift: null };
        shift = meaning.shift ?? shift;
        const isFull = piece.stored.kind !== "card" && index + 1 - start >= (this.data.shifts.length > 0 ? LONGEST_LINE : LONGEST_HEX_LINE);
        if (meaning.role === "line" || isFull || index + 1 === piece.frames.length) {
          this.lines.push({ piece: number, start, end: index + 1 });
          start = index + 1;
        }
        return meaning;
      });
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
    this.make({ ...spot, before, after, reason: "review: a hole was flipped" });
  }

  /** A gap or a stretch of uncertain length is accepted whole. @param {Spot} spot */
  accept(spot) {
    const { frames } = this.pieces[spot.piece];
    const join = frames[spot.index].doubt?.join;
    let [start, end] = [spot.index, spot.index + 1];
    while (join && frames[start - 1]?.doubt?.join === join) start--;
    while (join && frames[end]?.doubt?.join === join) end++;
    for (let index = start; index < end && frames[index].doubt; index++) {
      const [before, reason] = [frames[index], "review: accepted as read"];
      frames[index] = { ...before, doubt: undefined };
      this.done.push({ piece: spot.piece, index, before, after: frames[index], reason });
      this.undone = [];
    }
  }

  /** Puts a blank frame before `spot`, half a pitch back in a photograph. @param {Spot} spot */
  insert(spot) {
    const { frames } = this.pieces[spot.piece];
    const [last, here, next] = [-1, 0, 1].map((step) => frames[spot.index + step]?.seen);
    const [from, to] = last ? [here, last] : [next ?? here, here];
    const [dx, dy] = from && to ? [(to.x - from.x) / 2, (to.y - from.y) / 2] : [0, 0];
    const holes = here?.holes.map((hole) => ({ x: hole.x + dx, y: hole.y + dy, confidence: 0.999 })) ?? [];
    const seen = here && { ...here, x: here.x + dx, y: here.y + dy, holes };
    this.make({ ...spot, before: null, after: { value: 0, seen, isEdited: true }, reason: "review: a frame was put in" });
  }

  /** @param {Spot} spot */
  remove(spot) {
    if (this.pieces[spot.piece].frames.length < 2) return;
    this.make({ ...spot, before: this.frame(spot), after: null, reason: "review: a frame was taken out" });
  }

  /** @param {Change} change */
  make(change) {
    this.undone = [change];
    this.redo();
  }

  redo() {
    return this.pass(this.undone, this.done, (change) => [change.before, change.after]);
  }

  undo() {
    return this.pass(this.done, this.undone, (change) => [change.after, change.before]);
  }

  /**
   * Moves the last change of one list to the other, and gives it.
   * @param {Change[]} from @param {Change[]} to @param {(change: Change) => (Frame | null)[]} swap
   */
  pass(from, to, swap) {
    const change = from.pop();
    if (!change) return undefined;
    const [old, put] = swap(change);
    this.pieces[change.piece].frames.splice(change.index, old ? 1 : 0, ...(put ? [put] : []));
    to.push(change);
    this.decode();
    return change;
  }

  /** Every doubt, error and meaningless value, in order. @returns {Spot[]} */
  marks() {
    return this.pieces.flatMap(({ frames, meanings }, piece) =>
      frames.flatMap(({ doubt, error }, index) => {
        // A stretch of uncertain length is one thing to look at.
        const isNew = doubt && !(doubt.join && doubt.join === frames[index - 1]?.doubt?.join);
        return isNew || error || meanings[index].role === "unknown" ? [{ piece, index }] : [];
      }),
    );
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
    return { version: 1, ...this.data.reading, pieces };
  }
}
