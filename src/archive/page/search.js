// @ts-check
// Shows the entries that have every word typed, and the status chosen.

const words = /** @type {HTMLInputElement} */ (document.getElementById("words"));
const chosen = /** @type {HTMLSelectElement} */ (document.getElementById("status"));
const shown = /** @type {HTMLOutputElement} */ (document.getElementById("shown"));

/**
 * @param {string} text
 * @returns {string} The text without case or accents.
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

const entries = Array.from(document.querySelectorAll("article"), (article) => ({
  article,
  text: folded(article.textContent ?? ""),
}));

/** @returns {void} */
function filter() {
  const wanted = folded(words.value).split(/\s+/);
  for (const { article, text } of entries) {
    const hasStatus = chosen.value === "" || article.dataset.status === chosen.value;
    article.hidden = !(hasStatus && wanted.every((word) => text.includes(word)));
  }
  shown.value = `${entries.filter(({ article }) => !article.hidden).length} of ${entries.length}`;
}

words.addEventListener("input", filter);
chosen.addEventListener("change", filter);
// A link to another entry has to reach it even where the search hides it.
for (const link of document.querySelectorAll('a[href^="#"]')) {
  link.addEventListener("click", () => {
    words.value = "";
    chosen.value = "";
    filter();
  });
}
document.getElementById("controls")?.removeAttribute("hidden");
filter();
