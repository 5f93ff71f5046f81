// Step 1: the folder's items, each with its thumbnail and status.
/* exported Shelf */

/**
 * @typedef {{name: string, stamp: string, title: string | null, files: string[]}} Entry
 * @typedef {{status: Status, says: string, about: string, picture: string | null, holes: StoredPiece | null}} Summary
 */

/** Of one folder, until more are asked for. */
const CARDS_AT_ONCE = 120;

class Shelf {
  /** @param {Bringing} bringing */
  constructor(bringing) {
    this.bringing = bringing;
    /** @type {{folder: string, entries: Entry[], bags: string[], left_out: string[]}} */
    this.listed = { folder: "", entries: [], bags: [], left_out: [] };
    /** @type {Set<string>} */
    this.ticked = new Set();
    /** By stamp and name, so that a card is made again only when its file has changed. @type {Map<string, HTMLElement>} */
    this.cards = new Map();
    /** @type {Map<string, number>} */
    this.shown = new Map();
    /** Summaries are asked for one at a time, as their cards come into view. */
    this.queue = Promise.resolve();
    this.watcher = new IntersectionObserver((seen) => {
      for (const { target } of seen.filter((entry) => entry.isIntersecting)) {
        this.watcher.unobserve(target);
        this.queue = this.queue.then(() => this.summarise(/** @type {HTMLElement} */ (target)));
      }
    });
    element("all").onchange = () => this.tick(this.listed.entries, field("all").checked);
    element("read-together").onclick = () => this.readTicked(true);
    element("read-each").onclick = () => this.readTicked(false);
    element("use-camera").onclick = () => (location.hash = "camera");
    // CHADLESS in the five-hole teleprinter code, between lengths of blank tape.
    const values = [...Array(12).fill(0), 31, 14, 20, 3, 9, 18, 1, 5, 5, 8, 2, ...Array(12).fill(0)];
    drawHoles(/** @type {HTMLCanvasElement} */ (element("welcome-tape")), { kind: "tape", channels: 5, values });
  }

  get tickedEntries() {
    return this.listed.entries.filter(({ name }) => this.ticked.has(name));
  }

  async refresh() {
    const listed = await ask("shelf");
    if (JSON.stringify(listed) === JSON.stringify(this.listed)) return;
    this.listed = listed;
    this.draw();
  }

  draw() {
    const { folder, entries, left_out } = this.listed;
    element("folder").textContent = folder;
    element("welcome").hidden = entries.length > 0;
    element("shelf-tools").hidden = entries.length === 0;
    /** @type {Map<string, Entry[]>} */
    const groups = new Map([["", []]]);
    for (const entry of entries) {
      const within = entry.name.slice(0, entry.name.lastIndexOf("/") + 1);
      groups.set(within, groups.get(within) ?? []).get(within)?.push(entry);
    }
    const focused = document.activeElement;
    element("groups").replaceChildren(...[...groups].flatMap(([within, own]) => this.group(within, own)));
    if (focused instanceof HTMLElement) focused.focus();
    element("left-out").replaceChildren(...left_out.slice(0, CARDS_AT_ONCE).map((why) => remark("unreadable", `Not shown: ${why}`)));
    this.tick([], false);
  }

  /** @param {string} within @param {Entry[]} entries */
  group(within, entries) {
    const most = this.shown.get(within) ?? CARDS_AT_ONCE;
    const more = () => {
      this.shown.set(within, most + CARDS_AT_ONCE);
      this.draw();
    };
    const tickAll = () => this.tick(entries, !entries.every(({ name }) => this.ticked.has(name)));
    return [
      within && make("div", { className: "group" }, make("h2", {}, within), button(`Tick these ${entries.length}`, tickAll)),
      entries.length > 0 && make("ul", { className: "cards" }, ...entries.slice(0, most).map((entry) => this.card(entry))),
      entries.length > most && make("p", { className: "group" }, button(`Show more of the other ${entries.length - most}`, more)),
    ].flatMap((part) => (part ? [part] : []));
  }

  /** @param {Entry} entry */
  card(entry) {
    const key = `${entry.stamp} ${entry.name}`;
    const known = this.cards.get(key);
    if (known) return known;
    const file = entry.name.split("/").at(-1) ?? "";
    const title = entry.title === null ? file : entry.title.trim() || file.replace(/\.json$/, "");
    const open = () => (entry.title === null ? this.bringing.read([entry.files]) : visit("correct", entry.name));
    const box = make("input", { type: "checkbox", ariaLabel: `Tick ${title}`, onchange: () => this.tick([entry], box.checked) });
    const parts = [
      make("span", { className: "thumbnail" }),
      make("strong", { title }, title),
      make("span", { className: "about faint" }, "…"),
      make("span", { className: "says" }, "Looking…"),
    ];
    const card = make("li", { className: "card" }, make("button", { type: "button", onclick: open }, ...parts), box);
    if (entry.files.length > 1) parts[0].append(make("span", { className: "count" }, counted(entry.files.length, "file")));
    card.dataset.name = entry.name;
    this.cards.set(key, card);
    this.watcher.observe(card);
    return card;
  }

  /** @param {HTMLElement} card */
  async summarise(card) {
    if (!card.isConnected || element("shelf").hidden) return this.watcher.observe(card);
    /** @type {Summary} */
    const { status, says, about, picture, holes } = await ask("summary", { name: card.dataset.name }).catch((error) => ({ status: "unreadable", says: "Cannot be read", about: messageOf(error) }));
    const drawn = holes && drawHoles(make("canvas", { width: 440, height: 220 }), holes);
    card.querySelector(".thumbnail")?.prepend(picture ? make("img", { src: picture, alt: "" }) : (drawn ?? sign(status)));
    card.querySelector(".about")?.replaceChildren(make("span", { title: about }, about));
    card.querySelector(".says")?.replaceChildren(sign(status), says);
  }

  /** @param {Entry[]} entries @param {boolean} isOn */
  tick(entries, isOn) {
    for (const { name } of entries) this.ticked[isOn ? "add" : "delete"](name);
    for (const card of this.cards.values()) Object.assign(card.querySelector("input") ?? {}, { checked: this.ticked.has(card.dataset.name ?? "") });
    const count = this.tickedEntries.length;
    Object.assign(field("all"), { checked: count > 0 && count === this.listed.entries.length, indeterminate: count > 0 && count < this.listed.entries.length });
    element("ticked").textContent = count > 0 ? `${count} ticked` : "Tick all";
    field("read-together").disabled = count < 2;
    field("read-each").disabled = count < 1;
  }

  /** A reading is joined to others with its corrections, but by itself is read afresh from its originals. @param {boolean} areOne */
  readTicked(areOne) {
    const entries = this.tickedEntries;
    this.tick(entries, false);
    const originals = (/** @type {Entry} */ entry) => (entry.files.length > 0 ? entry.files : [entry.name]);
    return this.bringing.read(areOne ? [entries.map(({ name }) => name)] : entries.map(originals));
  }
}
