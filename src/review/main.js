// The offline page: one reading on the bench, saved as a download.

/** @type {{title: string, reading: Reading, decoding: Decoding, pictures: Pictures, errors: (Spot & {message: string})[]}} */
const data = JSON.parse(element("data").textContent ?? "");
const model = Object.assign(new Model(data.reading, data.decoding), { pictures: data.pictures });
model.setErrors(data.errors);
const editor = new Editor(model, "error when this page was made");
/** The last change that has been saved. @type {Change | undefined} */
let savedAt;

function save() {
  const url = URL.createObjectURL(new Blob([JSON.stringify(model.saved())], { type: "application/json" }));
  const stem = data.title.split(/[,/\\]/).at(-1)?.trim().replace(/\.\w+$/, "");
  Object.assign(document.createElement("a"), { href: url, download: `${stem}-reviewed.json` }).click();
  savedAt = model.done.at(-1);
  element("canvas").focus();
}

Object.assign(editor.keys, { s: save, "control s": save });
element("save").addEventListener("click", save);
window.addEventListener("beforeunload", (event) => {
  if (model.done.at(-1) !== savedAt) event.preventDefault();
});
element("canvas").focus();
