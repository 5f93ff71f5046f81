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

/** @type {{article: HTMLElement, text?: string}[]} */
const entries = Array.from(document.querySelectorAll("article"), (article) => ({ article }));

/** @returns {void} */
function filter() {
  const wanted = folded(words.value).split(/\s+/).filter(Boolean);
  let count = 0;
  for (const entry of entries) {
    const { article } = entry;
    // Its text is folded when it is first searched, so that the page opens without that.
    const has = (/** @type {string} */ word) => (entry.text ??= folded(article.textContent ?? "")).includes(word);
    const isShown = (chosen.value === "" || article.dataset.status === chosen.value) && wanted.every(has);
    if (article.hidden === isShown) article.hidden = !isShown;
    count += Number(isShown);
  }
  shown.value = `${count} of ${entries.length}`;
}

words.addEventListener("input", filter);
chosen.addEventListener("change", filter);
// A link to another entry has to reach it even where the search hides it.
document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest('a[href^="#"]')) {
    words.value = "";
    chosen.value = "";
    filter();
  }
});
document.getElementById("controls")?.removeAttribute("hidden");
filter();
