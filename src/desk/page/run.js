// Step 4: data and settings, the run, and the teleprinter's page.
/* exported Run */

/** Characters of the page that are shown. The rest are in the page that is saved. */
const MOST_SHOWN = 100_000;
/** @type {Record<string, [Status, string]>} */
const ENDINGS = {
  finished: ["sound", "It ran to its end"],
  invalid: ["error", "It has errors, and was not run"],
  fault: ["error", "It stopped at a fault"],
  unable: ["unreadable", "chadless cannot run all of it"],
  stopped: ["note", "You stopped it"],
  failed: ["unreadable", "It could not be run"],
  running: ["unread", "Running…"],
};

class Run {
  /** @param {Menus} menus @param {Shelf} shelf @param {(spot: Spot) => void} examine */
  constructor(menus, shelf, examine) {
    this.menus = menus;
    this.shelf = shelf;
    this.examine = examine;
    /** @type {Item | undefined} */
    this.item = undefined;
    this.control = new AbortController();
    this.printed = "";
    this.punched = "";
    /** That was run. */
    this.revision = "";
    element("given").oninput = () => this.markStale();
    element("typed-data").oninput = () => this.item?.choose({ typed_data: field("typed-data").value }, true);
    element("go").onclick = () => this.run();
    element("stop").onclick = () => this.control.abort();
    element("save-page").onclick = () => download(`${this.item?.title} page.txt`, this.printed);
    element("keep-punched").onclick = async () => {
      const name = await upload(new File([this.punched], `${this.item?.title} result.json`));
      notice("sound", `What it punched is in the folder as ${name}.`);
      field("keep-punched").disabled = true;
    };
    document.addEventListener("keydown", (event) => {
      if (element("run").hidden) return;
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) element("go").click();
      else if (event.key === "Escape") this.control.abort();
    });
  }

  /** A page that was printed by other holes than the item now has is not left to be taken for theirs. @param {Item} item */
  show(item) {
    if (item !== this.item || item.revision !== this.revision || !item.isSaved) this.clear();
    if (item.name !== this.item?.name) this.resetRunOnly();
    this.item = item;
    field("typed-data").value = item.notes.choices.typed_data;
    const language = this.menus.languages.find(({ name }) => name === item.check.language);
    element("machine").textContent = language?.title ?? "No language was found";
    const none = make("p", { className: "faint" }, language ? "It has no settings of its own." : "If this is a programme, choose its language under Correct.");
    element("settings").replaceChildren(...(language?.settings.length ? language.settings.map((setting) => this.setting(item, setting)) : [none]));
    element("data-files").replaceChildren(this.reader(item, "data", "Then from the folder"), language?.has_second_reader ? this.reader(item, "data_b", "In the second reader") : "");
  }

  /** They are folded out of sight, and so must not pass from one item to the next. */
  resetRunOnly() {
    const usual = { arithmetic: "period", "at-stop": "auto", date: "", "max-steps": String(this.menus.steps) };
    for (const [id, value] of Object.entries(usual)) field(id).value = value;
    field("trace").checked = false;
  }

  markStale() {
    if (!element("ending").hasChildNodes() || element("stale").hasChildNodes()) return;
    element("stale").append(remark("doubt", "Out of date: the data or the settings have changed since this run. Press Run again."));
  }

  /** Of each file that the run takes as it came, though the desk has a reading of it. @param {Item} item */
  uncorrected({ notes: { choices }, check }) {
    const language = this.menus.languages.find(({ name }) => name === check.language);
    const inputs = choices.settings.filter(([own]) => language?.settings.some(({ flag, kind }) => flag === own && kind === "input"));
    const used = new Set([...choices.data, ...(language?.has_second_reader ? choices.data_b : []), ...inputs.map(([, file]) => file)]);
    return [...used].flatMap((file) => {
      const reading = this.shelf.listed.entries.find(({ title, files }) => title !== null && files.includes(file));
      return reading ? [`warning: ${file} is used as it came, without any corrections. To use them, choose “${reading.title || reading.name}, as corrected”.`] : [];
    });
  }

  clear() {
    this.control.abort();
    this.control = new AbortController();
    this.printed = this.punched = "";
    for (const id of ["page", "said", "ending", "stale"]) element(id).replaceChildren();
    element("page").dataset.empty = "Press Run, and what the machine prints appears here.";
    this.setRunning(false);
  }

  /** @param {boolean} isRunning */
  setRunning(isRunning) {
    const hadFocus = document.activeElement === element(isRunning ? "go" : "stop");
    [field("go").disabled, field("stop").disabled] = [isRunning, !isRunning];
    [field("save-page").disabled, field("keep-punched").disabled] = [isRunning || !this.printed, !this.punched];
    if (hadFocus) element(isRunning ? "stop" : "go").focus();
  }

  /** @param {string} chosen */
  fileMenu(chosen) {
    const files = this.shelf.listed.entries.flatMap(({ name, title, files }) => {
      const original = title !== null && files.length === 1 ? [[files[0], `${files[0]}, as it came`]] : [];
      return [[name, title === null ? name : `${title || name}, as corrected`], ...original];
    });
    const lost = chosen && !files.some(([name]) => name === chosen) ? [[chosen, chosen]] : [];
    return /** @type {HTMLSelectElement} */ (fillMenu(make("select", {}), [["", "Nothing"], ...lost, ...files], chosen));
  }

  /** A menu for each file, and one more to add another. @param {Item} item @param {"data" | "data_b"} reader @param {string} label */
  reader(item, reader, label) {
    const menu = (/** @type {string} */ chosen) => Object.assign(this.fileMenu(chosen), { ariaLabel: label });
    const menus = make("div", { className: "menus" }, ...[...item.notes.choices[reader], ""].map(menu));
    menus.onchange = () => {
      const names = [...menus.querySelectorAll("select")].map(({ value }) => value);
      if (names.at(-1)) menus.append(menu(""));
      item.choose({ [reader]: names.filter(Boolean) });
    };
    return make("div", { className: "labelled" }, label, menus);
  }

  /** @param {Item} item @param {Setting} setting */
  setting(item, { flag, help, kind, words }) {
    const values = item.notes.choices.settings.filter(([own]) => own === flag).map(([, value]) => value);
    const set = (/** @type {string[]} */ given) => {
      const others = item.notes.choices.settings.filter(([own]) => own !== flag);
      item.choose({ settings: [...others, ...given.map((value) => [flag, value.trim()]).filter(([, value]) => value)] }, kind === "value");
    };
    if (kind === "switch") {
      const box = make("input", { type: "checkbox", name: flag, checked: values.length > 0, onchange: () => set(box.checked ? ["true"] : []) });
      return make("label", { className: "tick" }, box, help);
    }
    const choices = () => /** @type {HTMLSelectElement} */ (fillMenu(make("select", {}), [["", "As usual"], ...words.map((word) => [word, word])], values[0] ?? ""));
    const lines = () => make("textarea", { rows: 1, spellcheck: false, placeholder: words[0], value: values.join("\n"), title: "One value a line" });
    const control = kind === "value" ? lines() : kind === "input" ? this.fileMenu(values[0] ?? "") : choices();
    control.name = flag;
    control.oninput = () => set(control.value.split("\n"));
    return make("label", {}, help, control);
  }

  async run() {
    const { item } = this;
    if (!item || !(await item.save())) return;
    this.clear();
    const { control } = this;
    const [arithmetic, at_stop, date] = ["arithmetic", "at-stop", "date"].map((id) => field(id).value || null);
    const order = { name: item.name, arithmetic, at_stop, date, max_steps: Math.round(Number(field("max-steps").value)) || null, trace: field("trace").checked };
    this.revision = item.revision;
    element("page").dataset.empty = "Nothing has been printed.";
    this.end("running");
    this.hear(item, "", this.uncorrected(item));
    try {
      const { ending, faults, punched } = await work({ run: order }, control.signal, (progress) => this.hear(item, progress.printed, progress.said));
      this.punched = punched;
      this.hear(item, "", faults);
      this.end(ending);
    } catch (error) {
      if (control !== this.control) return;
      if (!wasCancelled(error)) element("said").append(remark("error", messageOf(error)));
      this.end(wasCancelled(error) ? "stopped" : "failed");
    }
  }

  /** @param {string} ending */
  end(ending) {
    element("ending").replaceChildren(sign(ENDINGS[ending][0]), ENDINGS[ending][1]);
    this.setRunning(ending === "running");
  }

  /** @param {Item} item @param {string} printed @param {(string | Finding)[]} said */
  hear(item, printed, said) {
    const row = (/** @type {string | Finding} */ one) => (typeof one === "string" ? remark(one.startsWith("warning") ? "doubt" : "note", one) : findingRow(item, one, this.examine, true));
    element("said").append(...said.map(row));
    if (said.length > 0) element("said").lastElementChild?.scrollIntoView({ block: "nearest" });
    if (!printed) return;
    this.printed += printed;
    element("page").textContent = (this.printed.length > MOST_SHOWN ? "… (Save the page to have all of it)\n" : "") + this.printed.slice(-MOST_SHOWN);
    element("page").scrollTop = element("page").scrollHeight;
  }
}
