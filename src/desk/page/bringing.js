// Files that are dropped or chosen: copied into the folder, and then read.
/* exported Bringing */

class Bringing {
  /** @param {Menus} menus @param {() => Promise<void>} onbrought */
  constructor(menus, onbrought) {
    this.menus = menus;
    this.onbrought = onbrought;
    /** The first file of each item that is being read. @type {Set<string>} */
    this.reading = new Set();
    fillMenu(element("from"), [["", "As found"], ...menus.input_formats.map((name) => [name, name])]);
    mediumMenu("channels");
    element("add").onclick = element("add-first").onclick = () => element("files").click();
    element("files").onchange = () => {
      this.bring([...(field("files").files ?? [])]);
      field("files").value = "";
    };
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      element("dropping").hidden = false;
    });
    element("dropping").ondragleave = () => (element("dropping").hidden = true);
    document.addEventListener("drop", async (event) => {
      element("dropping").hidden = true;
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const dropped = [...event.dataTransfer.items].map((item) => filesOf(item.webkitGetAsEntry(), item.getAsFile()));
      this.bring((await Promise.all(dropped)).flat());
    });
  }

  /** @param {File[]} files */
  async bring(files) {
    const large = files.find((file) => file.size > this.menus.most_upload);
    if (large) return notice("error", `${large.name} is over ${this.menus.most_upload / 2 ** 30} GB, the limit for a file brought to the desk. Copy it into the folder yourself.`);
    files.sort((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
    const answer = files.length > 1 ? await askWhetherOne(files) : "one";
    if (!answer || files.length === 0) return;
    const total = files.reduce((sum, file) => sum + file.size, 0);
    /** @type {string[] | undefined} */
    const names = await withProgress("Copying", async (signal, show) => {
      /** @type {string[]} */
      const copied = [];
      let done = 0;
      for (const file of files) {
        copied.push(await upload(file, signal, (sent) => show(file.name, (done + sent) / total)));
        done += file.size;
      }
      return copied;
    }).finally(this.onbrought);
    if (names) await this.read(answer === "one" ? [names] : names.map((name) => [name]));
  }

  /** Goes on past one that fails. A lone item is opened, unless the user has gone elsewhere. @param {string[][]} items the files of each */
  async read(items) {
    const [place, hints] = [location.hash, { format: field("from").value || null, channels: Number(field("channels").value) || null }];
    // They were said of these files, and would misread the next.
    field("from").value = field("channels").value = "";
    for (const [number, files] of items.filter(([first]) => !this.reading.has(first)).entries()) {
      const what = files.length > 1 ? `${files[0]} and ${files.length - 1} more` : files[0];
      const label = `Reading ${what}${items.length > 1 ? ` (${number + 1} of ${items.length})` : ""}`;
      this.reading.add(files[0]);
      try {
        const read = await withProgress(label, (signal, show) => work({ read: { files, ...hints } }, signal, showing(show)));
        if (!read) return;
        if (items.length === 1 && location.hash === place) visit("correct", read.name);
      } catch (error) {
        notice("error", messageOf(error));
      } finally {
        this.reading.delete(files[0]);
        await this.onbrought();
      }
    }
  }
}

/** A dropped file, or all the files of a dropped folder. @param {FileSystemEntry | null} entry @param {File | null} file @returns {Promise<File[]>} */
async function filesOf(entry, file) {
  if (file && !entry?.isDirectory) return [file];
  if (!entry || entry.name.startsWith(".")) return [];
  if (entry.isFile) return [await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))];
  const [reader, files] = [/** @type {FileSystemDirectoryEntry} */ (entry).createReader(), /** @type {File[]} */ ([])];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return files;
    for (const inside of some) files.push(...(await filesOf(inside, null)));
  }
}

/** Gives `one`, `each`, or nothing if it is cancelled. @param {File[]} files @returns {Promise<string>} */
function askWhetherOne(files) {
  const dialog = /** @type {HTMLDialogElement} */ (element("several"));
  element("several-title").textContent = `Are these ${files.length} files one tape or deck?`;
  element("several-names").replaceChildren(...files.map((file) => make("li", {}, file.name)));
  dialog.onclick = ({ target }) => target instanceof HTMLButtonElement && dialog.close(target.value);
  dialog.returnValue = "";
  dialog.showModal();
  dialog.querySelector("button")?.focus();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}
