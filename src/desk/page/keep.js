// Step 5: a title and notes, a copy in any format, a bag, and the verifying of bags.
/* exported Keep */

/** @typedef {{status: string, path: string, kind: string, files: number, findings: {problem: string, file: string, detail: string, differences?: string[]}[]}} Verdict */

/** Of an item in a bag, and of a bag. @type {Record<string, Status>} */
const STANDINGS = { runs: "sound", read: "sound", valid: "sound", doubtful: "doubt", warning: "doubt", stops: "error", invalid: "error", damaged: "error", unverified: "unreadable" };
const MOST_ROWS = 200;

class Keep {
  /** @param {Menus} menus @param {Shelf} shelf */
  constructor(menus, shelf) {
    this.menus = menus;
    this.shelf = shelf;
    /** @type {Item | undefined} */
    this.item = undefined;
    for (const id of ["title", "notes"]) element(id).oninput = () => this.item?.choose({ [id]: field(id).value }, true);
    element("export").onclick = () => this.report("export", "exported", () => this.export());
    element("make-bag").onclick = () => this.report("make-bag", "bagged", () => this.makeBag());
    element("verify").onclick = () => this.report("verify", "report", () => this.verify());
    element("scope").onchange = element("title").onchange = () => this.suggestName();
  }

  /** @param {Item | undefined} item */
  show(item) {
    if (item !== this.item) element("exported").replaceChildren();
    this.item = item;
    element("own-panels").hidden = !item;
    const [all, ticked] = [this.shelf.listed.entries.length, this.shelf.tickedEntries.length];
    const scopes = [ticked > 0 && ["ticked", counted(ticked, "ticked item")], item && ["item", "This item"], ["all", `The whole folder (${counted(all, "item")})`]];
    fillMenu(element("scope"), scopes.flatMap((scope) => (scope ? [scope] : [])), "");
    this.suggestName();
    this.listBags();
    if (!item) return;
    [field("title").value, field("notes").value] = [item.notes.choices.title, item.notes.choices.notes];
    const kind = item.model.pieces[0].stored.kind;
    fillMenu(element("to"), this.menus.formats.filter((format) => (format.kind ?? kind) === kind).map(({ name, title }) => [name, `${name}: ${title}`]));
    fillMenu(element("to-code"), [["", "The same holes"], ...this.menus.codes.map(({ name, title }) => [name, `Punched again in ${name}: ${title}`])]);
    Object.assign(element("joins").parentElement ?? {}, { hidden: kind === "card" || item.model.pieces.length < 2 });
  }

  suggestName() {
    field("bag-name").value = (field("scope").value === "item" && this.item?.title) || this.shelf.listed.folder;
  }

  listBags() {
    const { bags } = this.shelf.listed;
    fillMenu(element("bags"), [["", "All that are in the folder"], ...bags.map((name) => [name, name])]);
  }

  /** Puts the rows that `job` gives, or its error, in a list. @param {string} starter @param {string} list @param {() => Promise<Node[]>} job */
  async report(starter, list, job) {
    if (element(starter).ariaDisabled === "true" || (this.item && !(await this.item.save()))) return;
    element(starter).ariaDisabled = "true";
    element(list).replaceChildren();
    element(list).replaceChildren(...(await job().catch((error) => [remark("error", messageOf(error))])));
    element(starter).ariaDisabled = "false";
    element(list).firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  async export() {
    const choices = { format: field("to").value, to_code: field("to-code").value || null, joins: field("joins").checked, is_lossy: field("lossy").checked };
    /** @type {{file: string, warnings: string[], base64: string}} */
    const { file, warnings, base64 } = await ask("export", { name: this.item?.name, ...choices });
    const text = atob(base64);
    download(file, new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)));
    return [remark("sound", `${file} has gone to your downloads.`), ...warnings.map((warning) => remark("doubt", warning))];
  }

  async makeBag() {
    await this.shelf.refresh();
    const [scope, title] = [field("scope").value, field("bag-name").value];
    const entries = scope === "ticked" ? this.shelf.tickedEntries : this.shelf.listed.entries;
    const names = scope === "item" ? [this.item?.name] : entries.map(({ name }) => name);
    /** @type {{name: string, files: number, items: {name: string, status: string, remarks: string[]}[], warnings: string[]} | undefined} */
    const bag = await withProgress(`Making the bag ${title}`, (signal, show) => work({ bag: { title, names } }, signal, showing(show)));
    if (!bag) return [remark("note", "It was cancelled, and no bag was made.")];
    await this.shelf.refresh();
    this.listBags();
    const originals = new Set(this.shelf.listed.entries.flatMap(({ title, files }) => (title === null ? [] : files)));
    bag.items.sort((one, other) => Number(originals.has(one.name)) - Number(originals.has(other.name)));
    const items = bag.items.map(({ name, status, remarks }) =>
      originals.has(name) ? remark("note", `${name}, as it came: ${status}`) : remark(STANDINGS[status] ?? "note", [`${name}: ${status}`, ...remarks].join("; ")),
    );
    const warnings = [...bag.warnings, ...(scope === "all" ? this.shelf.listed.left_out.map((why) => `left out: ${why}`) : [])];
    return [remark("sound", make("strong", {}, `${bag.name} is made, of ${counted(bag.files, "file")}.`)), ...some([...warnings.map((warning) => remark("doubt", warning)), ...items])];
  }

  async verify() {
    const order = { verify: { name: field("bags").value || null, rerun: field("rerun").checked } };
    /** @type {{totals: string, warnings: string[], json: string, csv: string, html: string} | undefined} */
    const report = await withProgress("Verifying", (signal, show) => work(order, signal, showing(show)));
    if (!report) return [remark("note", "It was cancelled.")];
    /** @type {Verdict[]} */
    const bags = JSON.parse(report.json).bags;
    bags.sort((one, other) => Number(one.status === "valid") - Number(other.status === "valid"));
    const rows = bags.flatMap(({ status, path, files, findings }) => [
      remark(STANDINGS[status] ?? "doubt", `${path.replace(/^\.[/\\]/, "") || "This folder"}: ${status}, ${counted(files, "file")}`),
      ...findings.map(({ problem, file, detail, differences = [] }) => make("li", { className: "offer" }, [[problem, file, detail].filter(Boolean).join(": "), ...differences].join("\n"))),
    ]);
    const worst = bags.some(({ status }) => status === "damaged") ? "error" : bags.every(({ status }) => status === "valid") && report.warnings.length === 0 ? "sound" : "doubt";
    const saves = /** @type {const} */ (["html", "csv"]).map((form) => button(`Save as ${form.toUpperCase()}`, () => download(`report.${form}`, report[form])));
    return [remark(worst, make("strong", {}, report.totals), ...saves), ...report.warnings.map((warning) => remark("doubt", warning)), ...some(rows)];
  }
}

/** @param {HTMLElement[]} rows */
const some = (rows) => (rows.length > MOST_ROWS ? [...rows.slice(0, MOST_ROWS), remark("note", `and ${rows.length - MOST_ROWS} more`)] : rows);
