// Where each hole lies: in a photograph, or in rows of tape and cards that are drawn or straightened.
/* exported Scene, scenesOf */

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const DRAWN_PITCH = 10;
const FRAMES_A_ROW = 80;
/** Frames in one picture of a straightened strip. */
const TILE = 80;
const CARD_ROW = 2.87;

class Scene {
  /** @param {Model} model @param {number[]} pieces @param {{url: string, size: number[]}} [photograph] */
  constructor(model, pieces, photograph) {
    this.model = model;
    this.pieces = pieces;
    this.photograph = photograph;
    /** @type {HTMLImageElement | undefined} */
    this.image = undefined;
    /** The drawn rows, by piece. @type {Map<number, (Stretch & Box)[]>} */
    this.rows = new Map();
    /** @type {Map<string, HTMLImageElement>} */
    this.tiles = new Map();
    this.height = 0;
    this.layOut();
  }

  layOut() {
    if (this.photograph) return;
    this.height = 0;
    for (const piece of this.pieces) {
      const { stored, frames } = this.model.pieces[piece];
      const isCard = stored.kind === "card";
      const breadth = DRAWN_PITCH * (isCard ? 13 * CARD_ROW : stored.channels + 2);
      const margin = isCard ? 2.4 * DRAWN_PITCH : 0;
      const rows = [];
      for (let start = 0; start < frames.length; start += FRAMES_A_ROW) {
        const end = Math.min(start + FRAMES_A_ROW, frames.length);
        const top = this.height + 2 * DRAWN_PITCH;
        this.height = top + breadth;
        rows.push({ piece, start, end, left: -margin, right: (end - start) * DRAWN_PITCH + margin, top, bottom: this.height });
      }
      this.rows.set(piece, rows);
    }
  }

  /** What Fit shows: the paper in a photograph, or the drawn rows about `spot`. @param {Spot} spot @returns {Box} */
  extent(spot) {
    if (!this.photograph) {
      const reach = FRAMES_A_ROW * DRAWN_PITCH * 0.26;
      const top = Math.max(0, Math.min(this.seen(spot).y - reach, this.height - 2 * reach));
      return { left: -30, right: FRAMES_A_ROW * DRAWN_PITCH + 30, top, bottom: Math.min(top + 2 * reach, this.height + 20) };
    }
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (const { seen } of this.pieces.flatMap((piece) => this.model.pieces[piece].frames)) {
      for (const { x, y } of seen?.holes ?? []) {
        const margin = 4 * (seen?.pitch ?? 0);
        box.left = Math.min(box.left, x - margin);
        box.top = Math.min(box.top, y - margin);
        box.right = Math.max(box.right, x + margin);
        box.bottom = Math.max(box.bottom, y + margin);
      }
    }
    return box;
  }

  /** @param {Spot} spot @returns {Sighting} */
  seen(spot) {
    const own = this.model.frame(spot).seen;
    if (this.photograph && own) return own;
    const top = this.rows.get(spot.piece)?.[Math.floor(spot.index / FRAMES_A_ROW)].top ?? 0;
    const { channels } = this.model.pieces[spot.piece].stored;
    const x = ((spot.index % FRAMES_A_ROW) + 0.5) * DRAWN_PITCH;
    const [isCard, belowFeed] = [this.model.isCard(spot), channels === 5 ? 2 : 3];
    const holes = Array.from({ length: channels }, (_, bit) => {
      const down = isCard ? (12 - bit) * CARD_ROW : bit + (bit < belowFeed ? 1 : 2);
      return { x, y: top + down * DRAWN_PITCH, confidence: 1 };
    });
    return { x, y: top + (isCard ? 6.5 * CARD_ROW : belowFeed + 1) * DRAWN_PITCH, pitch: DRAWN_PITCH, holes };
  }

  /**
   * The picture that has a frame of a straightened strip, and the frame's left edge and width in it.
   * @param {Spot} spot @param {() => void} onload
   */
  slice(spot, onload) {
    const { read } = this.model.frame(spot);
    const src = read === undefined ? undefined : this.model.pictures.ribbons[spot.piece]?.[Math.floor(read / TILE)];
    if (!src || read === undefined) return undefined;
    const key = `${spot.piece} ${Math.floor(read / TILE)}`;
    const image = this.tiles.get(key) ?? Object.assign(new Image(), { onload, src });
    this.tiles.set(key, image);
    return image.complete ? { image, left: ((read % TILE) * image.width) / TILE, width: image.width / TILE } : undefined;
  }

  /** The drawn rows that show in `box`. @param {Box} box */
  rowsIn(box) {
    return [...this.rows.values()].flatMap((rows) => rows.filter((row) => row.bottom > box.top && row.top < box.bottom));
  }

  /** The frames that may show in `box`. @param {Box} box @returns {Spot[]} */
  spotsIn(box) {
    const whole = () => this.pieces.map((piece) => ({ piece, start: 0, end: this.model.pieces[piece].frames.length }));
    const stretches = this.photograph ? whole() : this.rowsIn(box);
    return stretches
      .flatMap(({ piece, start, end }) => Array.from({ length: end - start }, (_, step) => ({ piece, index: start + step })))
      .filter((spot) => {
        const { x, y, pitch } = this.seen(spot);
        const reach = 20 * pitch;
        return x > box.left - reach && x < box.right + reach && y > box.top - reach && y < box.bottom + reach;
      });
  }
}

/** For each piece, the scene that shows it. @param {Model} model @returns {Scene[]} */
function scenesOf(model) {
  const [{ photographs }, { reading }] = [model.pictures, model];
  /** @type {Scene[]} */
  const scenes = [];
  for (const photograph of photographs) {
    const scene = new Scene(model, photograph.pieces, photograph);
    for (const piece of photograph.pieces) scenes[piece] = scene;
  }
  const rest = [...reading.pieces.keys()].filter((piece) => !scenes[piece]);
  const drawn = new Scene(model, rest);
  for (const piece of rest) scenes[piece] = drawn;
  return scenes;
}
