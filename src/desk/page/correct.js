// Step 3: the bench, with menus for what was guessed, the check, and the repairs that are proposed.
/* exported Correct, findingRow */

/**
 * @typedef {{says: string, edits: (Spot & {from: number | null, to: number | null})[]}} Candidate
 * @typedef {{fault: string, spot: Spot | null, is_clear: boolean, is_cut_short: boolean, candidates: Candidate[]}} Proposal
 */

/** Milliseconds without an edit before repairs are looked for. */
const BEFORE_REPAIR = 400;
/** @type {Record<Finding["severity"], Status>} */
const SEVERITIES = { error: "error", warning: "doubt", note: "note" };

class Correct {
  /** @param {Menus} menus @param {() => Promise<void>} reopen */
  constructor(menus, reopen) {
    this.menus = menus;
    this.reopen = reopen;
    /** @type {Item | undefined} */
    this.item = undefined;
    /** @type {Editor | undefined} */
    this.editor = undefined;
    /** Undefined while they are being looked for. @type {Proposal[] | undefined} */
    this.proposals = [];
    /** Of the pictures, and of the search for repairs. @type {string[]} */
    this.troubles = [];
    this.search = new AbortController();
    element("side").append(element("findings"));
    element("code").onchange = () => this.item?.choose({ code: field("code").value || null });
    element("language").onchange = () => this.item?.choose({ language: field("language").value || null });
    element("direction").onchange = () => {
      const { value } = field("direction");
      this.turn((item) => item.choose({ is_reversed: value.includes("reversed"), is_mirrored: value.includes("mirrored") }));
    };
    element("turn").onclick = () => this.turn((item) => (item.unsent.turned = this.editor?.cursor.piece));
  }

  /** @param {Item} item */
  load(item) {
    this.item = item;
    this.troubles = [];
    this.editor?.load(item.model);
    this.editor ??= new Editor(item.model, "error");
    this.editor.keys.m = () => element("found").querySelector(".offer button.primary")?.dispatchEvent(new Event("click"));
    element("fetching").textContent = item.model.pieces.some(({ stored }) => stored.sightings) ? "Finding its pictures…" : "";
    element("turn").hidden = item.model.pieces.length < 2;
    const { is_reversed, is_mirrored } = item.notes.choices;
    field("direction").value = [is_reversed && "reversed", is_mirrored && "mirrored"].filter(Boolean).join(" ");
    item.addEventListener("check", () => {
      if (item !== this.item) return;
      this.editor?.refresh();
      this.draw();
    });
    item.addEventListener("state", () => {
      if (item !== this.item || item.isSaved) return;
      // They were for the frames as they stood.
      this.search.abort();
      this.proposals = [];
    });
    item.addEventListener("saved", () => item === this.item && this.findRepairs());
  }

  /** @param {{pictures: Pictures, warnings: string[]}} found */
  setPictures({ pictures, warnings }) {
    element("fetching").textContent = "";
    if (pictures.photographs.length > 0 || pictures.ribbons.some((tiles) => tiles.length > 0)) this.editor?.setPictures(pictures);
    this.troubles.push(...warnings.slice(0, 3), ...(warnings.length > 3 ? [`and ${warnings.length - 3} more pictures`] : []));
    this.draw();
  }

  /** The server turns the holes, and nothing may be edited until they are back. @param {(item: Item) => void} change */
  async turn(change) {
    const { item } = this;
    const focused = document.activeElement;
    const hold = (/** @type {boolean} */ isHeld) => {
      element("bench").inert = isHeld;
      for (const id of ["code", "direction", "language", "turn"]) field(id).disabled = isHeld;
    };
    hold(true);
    try {
      if (!item || !(await item.save())) return;
      change(item);
      if (await item.save()) await this.reopen();
    } finally {
      hold(false);
      if (focused instanceof HTMLElement) focused.focus();
    }
  }

  async findRepairs() {
    const { item } = this;
    this.search.abort();
    const { signal } = (this.search = new AbortController());
    const isWanted = item && item.check.errors + item.check.misfits > 0 && !element("correct").hidden;
    this.proposals = isWanted ? undefined : [];
    this.draw();
    if (!isWanted) return;
    try {
      await new Promise((resolve) => setTimeout(resolve, BEFORE_REPAIR));
      const found = await work({ repair: { name: item.name } }, signal);
      this.proposals = found.revision === item.revision ? found.proposals : [];
    } catch (error) {
      if (wasCancelled(error)) return;
      this.proposals = [];
      this.troubles = [...new Set([...this.troubles, `no repairs could be looked for: ${messageOf(error)}`])];
    }
    this.draw();
  }

  /** @param {Spot} spot */
  examine(spot) {
    this.editor?.examine(spot);
    element("canvas").focus();
  }

  draw() {
    const { item, menus, proposals } = this;
    if (!item) return;
    const { check, notes } = item;
    const kinds = new Set(item.model.pieces.map(({ stored }) => stored.kind));
    const codes = menus.codes.filter(({ kind }) => kinds.has(kind ?? "")).map(({ name, title }) => [name, `${name}: ${title}`]);
    fillMenu(element("code"), [["", notes.choices.code ? "As found" : `As found: ${check.code ?? "none fits"}`], ...codes], notes.choices.code ?? "");
    const language = menus.languages.find(({ name }) => name === check.language)?.title ?? "none";
    const languages = menus.languages.map(({ name, title }) => [name, title]);
    fillMenu(element("language"), [["", notes.choices.language ? "As found" : `As found: ${language}`], ...languages], notes.choices.language ?? "");

    const status = check.errors > 0 ? "error" : check.misfits > 0 ? "doubt" : check.is_checked ? "sound" : "note";
    element("verdict").replaceChildren(sign(status), check.summary, proposals ? "" : make("span", { className: "faint" }, " · looking for repairs…"));
    const left = new Set(proposals);
    const rows = check.findings.flatMap((finding) => {
      const own = [...left].find(({ fault, spot }) => fault.startsWith(finding.message) && (spot?.piece === finding.spot?.piece || !finding.spot));
      if (own) left.delete(own);
      return [findingRow(item, finding, (spot) => this.examine(spot), false), ...(own ? this.offers(own) : [])];
    });
    const others = [...left].flatMap((proposal) => [remark("error", proposal.fault, this.showButton(proposal.spot)), ...this.offers(proposal)]);
    const unseen = notes.choices.has_seen_warnings ? [] : notes.warnings;
    const seen = () => item.choose({ has_seen_warnings: true });
    element("found").replaceChildren(
      ...rows,
      ...others,
      ...[...check.cautions, ...this.troubles].map((caution) => remark("doubt", caution)),
      ...unseen.map((warning, number) => remark("doubt", `When it was read: ${warning}`, number === unseen.length - 1 && button("I have looked", seen))),
      ...(notes.found ? [remark("note", make("span", { className: "faint" }, `Read from ${notes.found}`))] : []),
    );
  }

  /** @param {Spot | null} spot */
  showButton(spot) {
    return spot ? button("Show", () => this.examine(spot)) : undefined;
  }

  /** @param {Proposal} proposal */
  offers({ fault, is_clear, is_cut_short, candidates }) {
    const rows = candidates.map(({ says, edits }) => {
      const accept = button("Mend", () => {
        if (!this.item?.model.mend(edits, `repair: ${fault}`)) return notice("doubt", "That repair does not fit the frames as they are now. Mend the fault before it first.");
        this.editor?.changed();
        this.examine(edits[0]);
        this.proposals = [];
        this.draw();
      });
      if (is_clear) Object.assign(accept, { className: "primary", title: "M" });
      return make("li", { className: "offer" }, make("div", { className: "grow" }, make("strong", {}, is_clear ? "Clearly " : "Perhaps "), ...quoting(says)), accept);
    });
    const more = is_cut_short ? "The search for a repair reached its limit here." : candidates.length === 0 && "No small change mends it.";
    return more ? [...rows, make("li", { className: "offer faint" }, more)] : rows;
  }
}

/** A message quotes the tape between backticks. @param {string} message */
const quoting = (message) => message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", {}, part) : part));

/** @param {Item} item @param {Finding} finding @param {(spot: Spot) => void} examine @param {boolean} isWhole whether its line and notes show unasked */
function findingRow(item, finding, examine, isWhole) {
  const [spot, detail] = [item.spotOf(finding), finding.rendered.split("\n").slice(1).join("\n")];
  const heading = make("span", {}, finding.line !== null && `Line ${finding.line}: `, ...quoting(finding.message));
  const text = detail ? make("details", { open: isWhole }, make("summary", {}, heading), make("pre", {}, detail)) : heading;
  return remark(SEVERITIES[finding.severity], text, spot && button("Show", () => examine(spot)));
}
