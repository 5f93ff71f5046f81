// The decoded text. Only the lines in view are in the document, so a whole reel stays quick.
/* exported Listing */

const LINE_HEIGHT = 26;
/** Characters of room for the line's number, and for the last name on a line to run over. */
const SPARE_COLUMNS = 9;

class Listing {
  /**
   * @param {HTMLElement} pane @param {HTMLElement} sheet @param {Model} model @param {Spot} cursor
   * @param {{point: (spot?: Spot) => void, press: (spot: Spot) => void}} listener
   */
  constructor(pane, sheet, model, cursor, listener) {
    this.pane = pane;
    this.sheet = sheet;
    this.model = model;
    this.cursor = cursor;
    /** @param {Event} event */
    const spotOf = ({ target }) =>
      target instanceof HTMLElement && target.dataset.index ? { piece: Number(target.dataset.piece), index: Number(target.dataset.index) } : undefined;
    pane.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.fit()).observe(pane);
    sheet.addEventListener("pointerover", (event) => listener.point(spotOf(event)));
    sheet.addEventListener("pointerleave", () => listener.point(undefined));
    sheet.addEventListener("click", (event) => {
      const spot = spotOf(event);
      if (spot) listener.press(spot);
    });
  }

  /** Wraps the text to the width of the pane. */
  fit() {
    const pen = document.createElement("canvas").getContext("2d");
    if (!pen || this.pane.clientWidth === 0) return;
    const { fontSize, fontFamily } = getComputedStyle(this.sheet);
    pen.font = `${fontSize} ${fontFamily}`;
    this.model.view.columns = Math.max(10, Math.floor(this.pane.clientWidth / pen.measureText("0").width) - SPARE_COLUMNS);
    this.model.wrap();
    this.show(this.cursor);
  }

  /** @param {Spot} cursor */
  show(cursor) {
    this.cursor = cursor;
    this.draw();
    const [top, { scrollTop, clientHeight }] = [this.model.lineOf(cursor) * LINE_HEIGHT, this.pane];
    if (top < scrollTop || top + 2 * LINE_HEIGHT > scrollTop + clientHeight) {
      this.pane.scrollTop = top - clientHeight / 2;
      this.draw();
    }
  }

  /** @param {Spot} [spot] */
  point(spot) {
    this.sheet.querySelector(".pointed")?.classList.remove("pointed");
    if (spot) this.sheet.querySelector(`[data-piece="${spot.piece}"][data-index="${spot.index}"]`)?.classList.add("pointed");
  }

  draw() {
    this.sheet.style.height = `${this.model.lines.length * LINE_HEIGHT}px`;
    const first = Math.max(0, Math.floor(this.pane.scrollTop / LINE_HEIGHT) - 2);
    const shown = this.model.lines.slice(first, first + Math.ceil(this.pane.clientHeight / LINE_HEIGHT) + 4);
    this.sheet.replaceChildren(...shown.map((line, step) => this.line(line, first + step)));
  }

  /** @param {Line} line @param {number} place */
  line({ piece, start, end, number, isWrapped }, place) {
    const row = document.createElement("div");
    row.className = start === 0 && place > 0 ? "line first" : "line";
    row.style.top = `${place * LINE_HEIGHT}px`;
    row.dataset.number = isWrapped ? "↪" : String(number);
    const { frames, meanings } = this.model.pieces[piece];
    for (let index = start; index < end; index++) {
      const [frame, { text, role }] = [frames[index], meanings[index]];
      const isCursor = piece === this.cursor.piece && index === this.cursor.index;
      if (!isCursor && this.model.isHidden(frame, meanings[index])) continue;
      const classes = [role === "line" ? "control" : role, frame.doubt && "doubt", frame.error && "error", frame.isEdited && "edited", isCursor && "cursor"];
      const cell = Object.assign(document.createElement("span"), { textContent: text, className: classes.filter(Boolean).join(" ") });
      Object.assign(cell.dataset, { piece, index });
      row.append(cell);
    }
    return row;
  }
}
