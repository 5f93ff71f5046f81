// The item that is open. Each change shows at once, and goes to the server to be checked and saved.
/* exported Item */

/**
 * @typedef {{title: string, notes: string, code: string | null, language: string | null, is_reversed: boolean, is_mirrored: boolean,
 *   has_seen_warnings: boolean, typed_data: string, data: string[], data_b: string[], settings: string[][]}} Choices
 * @typedef {{files: string[], found: string, warnings: string[], choices: Choices}} Notes
 * @typedef {{summary: string, code: string | null, language: string | null, is_checked: boolean, errors: number, misfits: number, findings: Finding[], cautions: string[]}} Check
 * @typedef {{revision: string, notes: Notes, reading: Reading, decoding: Decoding, check: Check}} Opened
 */

/** Milliseconds that typing has to pause for before it is saved. */
const TYPING = 250;

/** It sends `state` when it begins or ends saving, `check` when a check has come, and `saved`. */
class Item extends EventTarget {
  /** @param {string} name @param {Opened} opened */
  constructor(name, { revision, notes, reading, decoding, check }) {
    super();
    this.name = name;
    this.revision = revision;
    this.notes = notes;
    this.check = check;
    this.model = new Model(reading, decoding);
    /** What the server has not been told. @type {{frames: object[], choices?: Choices, turned?: number}} */
    this.unsent = { frames: [] };
    /** @type {Promise<void> | undefined} */
    this.sending = undefined;
    /** Why the last save failed. @type {unknown} */
    this.failure = undefined;
    this.typing = 0;
    this.model.onchange = (change, isUndoing) => this.record(change, isUndoing);
    this.markErrors();
  }

  get title() {
    return this.notes.choices.title.trim() || this.name.replace(/\.json$/, "");
  }

  get hasUnsent() {
    return this.unsent.frames.length > 0 || this.unsent.choices !== undefined || this.unsent.turned !== undefined;
  }

  get isSaved() {
    return !this.hasUnsent && !this.sending;
  }

  /** @param {Change} change @param {boolean} isUndoing */
  record({ piece, index, before, after, reason }, isUndoing) {
    const [from, to] = isUndoing ? [after, before] : [before, after];
    this.unsent.frames.push({ piece, index, from: from?.value ?? null, to: to?.value ?? null, reason, doubt: to?.doubt, seen: from ? undefined : to?.seen, is_undoing: isUndoing });
    if (this.unsent.frames.length === 1) queueMicrotask(() => this.save());
  }

  /** @param {Partial<Choices>} choices */
  choose(choices, isTyping = false) {
    this.unsent.choices = Object.assign(this.notes.choices, choices);
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.save(), isTyping ? TYPING : 0);
    this.dispatchEvent(new Event("state"));
  }

  /** Gives true once all is on the disk, or false if it could not be put there. */
  async save() {
    while (this.sending || (this.hasUnsent && !this.failure)) {
      if (!this.sending) {
        this.sending = this.send();
        this.dispatchEvent(new Event("state"));
      }
      await this.sending;
    }
    return !this.failure;
  }

  async send() {
    const changes = this.unsent;
    this.unsent = { frames: [] };
    try {
      const answer = await ask("edit", { name: this.name, revision: this.revision, ...changes }, { hear: (line) => line.check && this.checked(line) });
      this.revision = answer.revision ?? lost(undefined);
    } catch (error) {
      this.failure = error;
      this.unsent = { ...changes, ...this.unsent, frames: [...changes.frames, ...this.unsent.frames] };
    }
    this.sending = undefined;
    this.dispatchEvent(new Event("state"));
    if (this.isSaved) this.dispatchEvent(new Event("saved"));
  }

  /** A check of frames that have been changed again since is of no use. @param {{check: Check, decoding: Decoding}} line */
  checked({ check, decoding }) {
    if (this.unsent.frames.length > 0) return;
    this.check = check;
    if (JSON.stringify(decoding) !== JSON.stringify(this.model.decoding)) {
      this.model.decoding = decoding;
      this.model.decode();
    }
    this.markErrors();
    this.dispatchEvent(new Event("check"));
  }

  markErrors() {
    const errors = this.check.findings.filter((finding) => finding.severity === "error");
    this.model.setErrors(errors.flatMap((finding) => [this.spotOf(finding)].flatMap((spot) => (spot ? [{ ...spot, message: finding.message }] : []))));
  }

  /** @param {Finding} finding @returns {Spot | undefined} */
  spotOf({ spot, line }) {
    const row = spot || line === null ? undefined : this.model.lines.find(({ number }) => number === line);
    return spot ?? (row && { piece: row.piece, index: row.start });
  }

  /** The reading as this tab has it, as a file that a desk takes for its own. */
  asFile() {
    const { version, ...reading } = this.model.saved();
    const name = `${this.name.split("/").at(-1)?.replace(/\.json$/, "")} (copy).json`;
    const choices = { ...this.notes.choices, title: `${this.title} (copy)` };
    return new File([JSON.stringify({ version, desk: { ...this.notes, choices }, ...reading })], name);
  }
}
