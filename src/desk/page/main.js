// Joins the five steps. The step and the open item are in the address, so a reload comes back to them.

const STEPS = ["shelf", "camera", "correct", "run", "keep"];

/** @param {string} step @param {string} [name] */
const addressOf = (step, name) => `#${step}${name ? `/${encodeURIComponent(name)}` : ""}`;

/** @param {string} step @param {string} [name] */
function visit(step, name) {
  location.hash = addressOf(step, name);
}

/** Whether the user has put the focus elsewhere while a step was loading. It is then left there. @param {Element | null} before */
function hasMovedOn(before) {
  const now = document.activeElement;
  return now !== before && now !== document.body && !now?.closest("[hidden]");
}

class Desk {
  /** @param {Menus} menus */
  constructor(menus) {
    /** @type {Item | undefined} */
    this.item = undefined;
    this.opening = new AbortController();
    /** To be shown once Correct is. @type {Spot | undefined} */
    this.sought = undefined;
    /** @type {Shelf} */
    this.shelf = new Shelf(new Bringing(menus, () => this.shelf.refresh()));
    this.camera = new Camera(menus);
    this.correct = new Correct(menus, () => this.reopen());
    this.keep = new Keep(menus, this.shelf);
    this.run = new Run(menus, this.shelf, (spot) => {
      this.sought = spot;
      visit("correct", this.item?.name);
    });
    window.addEventListener("hashchange", () => this.route());
    window.addEventListener("focus", async () => {
      if (!element("shelf").hidden) this.shelf.refresh().catch(() => {});
      if (await this.isBehind()) await this.reopen();
    });
    window.addEventListener("beforeunload", (event) => {
      this.item?.save();
      if (this.item?.isSaved === false || this.camera.filming || document.querySelector(".working")) event.preventDefault();
    });
  }

  async route() {
    const [place, focused] = [location.hash, document.activeElement];
    const [, asked, encoded] = /^#(\w+)\/?(.*)/.exec(place) ?? [];
    const [step, name] = [STEPS.includes(asked) ? asked : "shelf", new URLSearchParams(`name=${encoded ?? ""}`).get("name") || this.item?.name];
    const needsItem = step === "correct" || step === "run";
    if (step !== "camera") this.camera.finish(true).then(() => this.shelf.refresh()).catch(() => {});
    // Another item is not opened over one that could not be saved.
    if (this.item && !(await this.item.save()) && name !== this.item.name) return visit("correct", this.item.name);
    // What went wrong at the camera concerns the item that it opens.
    const isOpening = name !== this.item?.name || (step === "correct" && !element("shelf").hidden);
    if (isOpening && element("camera").hidden) dismissComplaints();
    if (name && (name !== this.item?.name || (await this.isBehind()))) {
      this.showNothing(step, `Opening ${name}…`, "");
      const failure = await this.open(name).catch(messageOf);
      if (place !== location.hash) return;
      if (failure && needsItem) return this.showNothing(step, "It could not be opened", failure);
    }
    if (needsItem && !this.item) return this.showNothing(step, "No item is open", "Choose a tape or a deck from the folder, or bring one in.");
    if (step === "run" || step === "keep") await this.shelf.refresh().catch(() => {});
    if (place !== location.hash) return;
    this.showOnly(step, step);
    if (step === "run" && this.item) this.run.show(this.item);
    if (step === "keep") this.keep.show(this.item);
    this.correct.findRepairs();
    if (!hasMovedOn(focused)) element({ correct: "canvas", run: "go", camera: "start" }[step] ?? step).focus();
    if (step === "correct" && this.sought) this.correct.examine(this.sought);
    this.sought = undefined;
  }

  /** Whether another tab has changed the item, and this one has nothing of its own to save. */
  async isBehind() {
    const { item } = this;
    const own = item?.revision;
    if (!item?.isSaved) return false;
    const { revision } = await ask("revision", { name: item.name }).catch(() => ({ revision: own }));
    return item === this.item && item.isSaved && item.revision === own && revision !== own;
  }

  /** @param {string} step @param {string} section */
  showOnly(step, section) {
    for (const id of [...STEPS, "nothing"]) element(id).hidden = id !== section;
    for (const own of STEPS) Object.assign(element(`to-${own}`), { ariaCurrent: own === step ? "step" : null, href: addressOf(own, this.item?.name) });
    this.showState();
  }

  /** @param {string} step @param {string} title @param {string} why */
  showNothing(step, title, why) {
    [element("nothing-title").textContent, element("nothing-why").textContent] = [title, why];
    this.showOnly(step, "nothing");
  }

  /** Is settled when the holes have come. The pictures follow. @param {string} name @returns {Promise<void>} */
  open(name) {
    this.opening.abort();
    const { signal } = (this.opening = new AbortController());
    this.item = undefined;
    return new Promise((resolve, reject) => {
      const hear = (/** @type {any} */ line) => {
        if (line.pictures) return this.correct.setPictures(line);
        this.item = new Item(name, line);
        this.item.addEventListener("state", () => this.showState());
        this.correct.load(this.item);
        resolve();
      };
      ask("open", { name }, { signal, hear }).catch(reject);
    });
  }

  /** As it is on the disk. */
  async reopen() {
    const name = this.item?.name;
    if (!name) return;
    try {
      await this.open(name);
    } catch (error) {
      if (wasCancelled(error)) return;
      const step = STEPS.find((id) => !element(id).hidden) ?? "correct";
      if (step !== "shelf" && step !== "camera") return this.showNothing(step, "It could not be opened", messageOf(error));
      this.showOnly(step, step);
      return notice("error", messageOf(error));
    }
    this.showState();
    if (element("correct").hidden) await this.route();
    else this.correct.findRepairs();
  }

  showState() {
    const { item } = this;
    document.title = item ? `${item.title} · chadless desk` : "chadless desk";
    element("current-name").textContent = element("current-name").title = item?.title ?? "";
    /** @type {[Status, string]} */
    const [status, state] = item?.failure ? ["error", "Not saved"] : item?.isSaved ? ["sound", "Saved"] : ["unread", "Saving…"];
    element("saving").replaceChildren(...(item ? [sign(status), state] : []));
    element("unsaved").hidden = !item?.failure;
    if (item?.failure) this.offerRescue(item);
  }

  /** @param {Item} item */
  offerRescue(item) {
    const keepCopy = async () => {
      const name = await upload(item.asFile());
      this.item = undefined;
      visit("correct", name);
    };
    const retry = () => {
      item.failure = undefined;
      return item.save();
    };
    const ways =
      item.failure instanceof Refusal && item.failure.isConflict
        ? [button("Keep mine as a copy", keepCopy), button("Drop mine, and load theirs", () => this.reopen())]
        : [button("Try again", retry), button("Download mine", () => download(item.asFile().name, item.asFile())), button("Drop my change", () => this.reopen())];
    element("unsaved").replaceChildren(sign("error"), make("p", { className: "grow" }, make("strong", {}, "Your last change is not saved. "), messageOf(item.failure)), ...ways);
  }
}

window.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  if (!wasCancelled(event.reason)) notice("error", messageOf(event.reason));
});
/** @type {Desk | undefined} */
let desk;
ask("menus").then((menus) => {
  desk = new Desk(menus);
  return desk.route();
});
