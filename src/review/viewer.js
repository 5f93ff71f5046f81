// Draws a scene with its holes, and lets it be panned, zoomed and pointed at.
/* exported Viewer */

/** @typedef {Spot & {bit: number}} Cursor */

const INK = { ground: "#1d2027", paper: "#ecdfba", hole: "#17c964", doubt: "#ff3d9a", edited: "#38a8ff", error: "#ff7a1a", cursor: "#ffd21f" };
/** Screen pixels to a pitch: when stepping to a mark, and the limits. */
const [CLOSE_PITCH, LEAST_PITCH, MOST_PITCH] = [36, 2.5, 160];

class Viewer {
  /**
   * @param {HTMLCanvasElement} canvas @param {Scene} scene @param {Cursor} cursor
   * @param {{point: (spot?: Spot) => void, press: (cursor: Cursor, isOnHole: boolean) => void}} listener
   */
  constructor(canvas, scene, cursor, listener) {
    this.canvas = canvas;
    this.scene = scene;
    this.cursor = cursor;
    /** @type {Spot | undefined} */
    this.pointed = undefined;
    this.view = { x: 0, y: 0, scale: 1 };
    this.isDue = false;
    this.listen(listener);
    // While it is hidden it has no size, and nothing can be fitted to it.
    new ResizeObserver(() => (this.view.scale > 0 ? this.redraw() : this.fit())).observe(canvas);
  }

  /** @param {ConstructorParameters<typeof Viewer>[3]} listener */
  listen(listener) {
    let dragged = 0;
    this.canvas.addEventListener("pointerdown", (event) => {
      dragged = 0;
      this.canvas.setPointerCapture(event.pointerId);
    });
    this.canvas.addEventListener("pointermove", (event) => {
      if (event.buttons === 0) return listener.point(this.hit(event)?.cursor);
      dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
      this.view.x -= event.movementX / this.view.scale;
      this.view.y -= event.movementY / this.view.scale;
      this.redraw();
    });
    this.canvas.addEventListener("pointerleave", () => listener.point(undefined));
    this.canvas.addEventListener("click", (event) => {
      const hit = dragged < 5 ? this.hit(event) : undefined;
      if (hit) listener.press(hit.cursor, hit.isOnHole);
    });
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const before = this.pointAt(event);
      this.zoom(Math.exp(-event.deltaY / 400));
      const after = this.pointAt(event);
      this.view.x += before.x - after.x;
      this.view.y += before.y - after.y;
    });
  }

  /** @param {{offsetX: number, offsetY: number}} screen */
  pointAt({ offsetX, offsetY }) {
    const { x, y, scale } = this.view;
    return { x: x + (offsetX - this.canvas.clientWidth / 2) / scale, y: y + (offsetY - this.canvas.clientHeight / 2) / scale };
  }

  /** @returns {Box} */
  shown() {
    const [near, far] = [this.pointAt({ offsetX: 0, offsetY: 0 }), this.pointAt({ offsetX: this.canvas.clientWidth, offsetY: this.canvas.clientHeight })];
    return { left: near.x, top: near.y, right: far.x, bottom: far.y };
  }

  /** @param {MouseEvent} event */
  hit(event) {
    const { x, y } = this.pointAt(event);
    let [nearest, found] = [1.6, /** @type {Cursor | undefined} */ (undefined)];
    for (const spot of this.scene.spotsIn({ left: x, right: x, top: y, bottom: y })) {
      const { holes, pitch } = this.scene.seen(spot);
      holes.forEach((hole, bit) => {
        const distance = Math.hypot(hole.x - x, hole.y - y) / pitch;
        if (distance < nearest) [nearest, found] = [distance, { ...spot, bit }];
      });
    }
    return found && { cursor: found, isOnHole: nearest < (this.scene.model.isCard(found) ? 0.8 : 0.5) };
  }

  /** @param {number} factor */
  zoom(factor) {
    const { pitch } = this.scene.seen(this.cursor);
    const least = this.scene.photograph ? 0.3 : LEAST_PITCH;
    this.view.scale = Math.min(Math.max(this.view.scale * factor, least / pitch), MOST_PITCH / pitch);
    this.redraw();
  }

  fit() {
    const { left, top, right, bottom } = this.scene.extent(this.cursor);
    const scale = Math.min(this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (bottom - top));
    this.view = { x: (left + right) / 2, y: (top + bottom) / 2, scale };
    this.redraw();
  }

  /** Brings the cursor into view, and with `isClose` zooms in on it. @param {Scene} scene @param {Cursor} cursor @param {boolean} isClose */
  show(scene, cursor, isClose) {
    const isNew = scene !== this.scene;
    [this.scene, this.cursor] = [scene, cursor];
    if (isNew || !(this.view.scale > 0)) this.fit();
    const seen = scene.seen(cursor);
    const [{ x, y }, box] = [seen.holes[cursor.bit] ?? seen, this.shown()];
    const margin = 2 * seen.pitch;
    const isShown = x > box.left + margin && x < box.right - margin && y > box.top + margin && y < box.bottom - margin;
    if (isClose || !isShown) this.view = { x, y, scale: isClose ? CLOSE_PITCH / seen.pitch : this.view.scale };
    this.redraw();
  }

  redraw() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.draw();
    });
  }

  draw() {
    const [{ canvas, scene }, box, density] = [this, this.shown(), window.devicePixelRatio];
    [canvas.width, canvas.height] = [canvas.clientWidth * density, canvas.clientHeight * density];
    const pen = canvas.getContext("2d");
    if (!pen || canvas.width === 0) return;
    const scale = this.view.scale * density;
    pen.setTransform(scale, 0, 0, scale, -box.left * scale, -box.top * scale);
    if (scene.photograph) {
      scene.image ??= Object.assign(new Image(), { onload: () => this.redraw(), src: scene.photograph.url });
      if (scene.image.complete) pen.drawImage(scene.image, 0, 0, scene.photograph.size[0], scene.photograph.size[1]);
    }
    pen.fillStyle = INK.paper;
    for (const row of scene.rowsIn(box)) pen.fillRect(row.left, row.top, row.right - row.left, row.bottom - row.top);
    const spots = scene.spotsIn(box);
    const areReal = spots.map((spot) => Boolean(scene.photograph) || this.drawSlice(pen, spot));
    if (this.pointed && scene.pieces.includes(this.pointed.piece)) this.drawBand(pen, this.pointed, "#ffffff59");
    this.drawBand(pen, this.cursor, `${INK.cursor}4d`);
    spots.forEach((spot, at) => this.drawFrame(pen, spot, areReal[at]));
  }

  /** Draws a frame of a straightened strip, if it is one. @param {CanvasRenderingContext2D} pen @param {Spot} spot */
  drawSlice(pen, spot) {
    const slice = this.scene.slice(spot, () => this.redraw());
    if (!slice) return false;
    const { x, pitch, holes } = this.scene.seen(spot);
    // A little too wide, so that no seam shows.
    pen.drawImage(slice.image, slice.left, 0, slice.width, slice.image.height, x - pitch / 2, holes[0].y - pitch, pitch + 1 / this.view.scale, pitch * (holes.length + 2));
    return true;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Spot} spot @param {string} colour */
  drawBand(pen, spot, colour) {
    const { holes, pitch } = this.scene.seen(spot);
    Object.assign(pen, { strokeStyle: colour, lineWidth: pitch, lineCap: "square" });
    pen.beginPath();
    for (const hole of holes) pen.lineTo(hole.x, hole.y);
    pen.stroke();
  }

  /** @param {CanvasRenderingContext2D} pen @param {Spot} spot @param {boolean} photograph whether the paper itself shows */
  drawFrame(pen, spot, photograph) {
    const { model } = this.scene;
    const [frame, seen, isCard] = [model.frame(spot), this.scene.seen(spot), model.isCard(spot)];
    const [low, high] = [seen.holes[0] ?? seen, seen.holes.at(-1) ?? seen];
    const turn = Math.atan2(high.x - low.x, low.y - high.y);
    /** Draws at a place, in pitches, with the channels upright. @param {{x: number, y: number}} at @param {string} colour @param {string} shape */
    const mark = (at, colour, shape, isFilled = false) => {
      pen.save();
      pen.translate(at.x, at.y);
      pen.rotate(turn);
      pen.scale(seen.pitch, seen.pitch);
      Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: shape === "cross" || shape === "cursor" ? 0.12 : 0.08, lineCap: "butt" });
      pen[isFilled ? "fill" : "stroke"](SHAPES[shape]);
      pen.restore();
    };
    if (!photograph && !isCard) mark(seen, INK.ground, "feed", true);
    seen.holes.forEach((hole, bit) => {
      if ((frame.value >> bit) & 1) mark(hole, photograph ? INK.hole : INK.ground, (isCard ? "slot" : "hole") + (photograph ? "Ring" : ""), !photograph);
      else if (seen.pitch * this.view.scale > (photograph ? 14 : 7)) mark(hole, "#7d8797", photograph ? "dot" : "place", true);
      if (((frame.doubt?.holes || (frame.doubt && !frame.doubt.join ? 0xfff : 0)) >> bit) & 1) mark(hole, INK.doubt, "cross");
      if (spot.piece === this.cursor.piece && spot.index === this.cursor.index && bit === this.cursor.bit) {
        mark(hole, INK.ground, "cursorRim");
        mark(hole, INK.cursor, "cursor");
      }
    });
    if (frame.doubt?.join) mark(seen, INK.doubt, "cross");
    if (frame.isEdited) mark(high, INK.edited, "edited");
    if (frame.error) mark(low, INK.error, "error", true);
  }
}

/** @param {number} radius */
const circle = (radius) => `M${radius} 0A${radius} ${radius} 0 1 0 ${-radius} 0A${radius} ${radius} 0 1 0 ${radius} 0`;

/** In pitches from a hole's middle. @type {Record<string, Path2D>} */
const SHAPES = Object.fromEntries(
  Object.entries({
    feed: circle(0.23),
    dot: circle(0.06),
    place: circle(0.09),
    hole: circle(0.36),
    holeRing: circle(0.42),
    slot: "M-.32-.72h.64v1.44h-.64z",
    slotRing: "M-.4-.8h.8v1.6h-.8z",
    cross: "M-.3-.3l.6.6m0-.6l-.6.6",
    cursor: "M-.55-.55h1.1v1.1h-1.1z",
    cursorRim: "M-.65-.65h1.3v1.3h-1.3z",
    edited: "M0-1.9l.35.4-.35.4-.35-.4z",
    error: "M0 1.1l.45.8h-.9z",
  }).map(([name, path]) => [name, new Path2D(path)]),
);
