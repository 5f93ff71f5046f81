// Asks the desk's server. An answer is lines of JSON: any progress, and then the result or an error.
/* exported ask, work, upload, showing */

/**
 * @typedef {{name: string, title: string, kind: string | null}} Offer
 * @typedef {{flag: string, help: string, kind: "switch" | "choice" | "value" | "input", words: string[]}} Setting
 * @typedef {{codes: Offer[], formats: Offer[], input_formats: string[], steps: number, most_upload: number, longest_side: number,
 *   languages: {name: string, title: string, has_second_reader: boolean, settings: Setting[]}[]}} Menus
 * @typedef {{severity: "error" | "warning" | "note", message: string, rendered: string, line: number | null, spot: Spot | null}} Finding
 * @typedef {{done: number, all: number, doing: string, printed: string, said: (string | Finding)[]}} Progress
 */

const GONE = "The desk does not answer. If it was closed, start it again and use the address that it prints.";

class Refusal extends Error {
  /** @param {{error: string, status?: number}} line */
  constructor({ error, status }) {
    super(error);
    this.isConflict = status === 409;
  }
}

/** @param {unknown} error @returns {never} */
function lost(error) {
  throw wasCancelled(error) ? error : new Error(GONE);
}

/**
 * Gives the last line of the answer.
 * @param {string} route @param {object} request @param {{signal?: AbortSignal, hear?: (line: any) => void}} options
 * @returns {Promise<any>}
 */
async function ask(route, request = {}, { signal, hear } = {}) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(request), signal }).catch(lost);
  const reader = (response.body ?? new ReadableStream()).pipeThrough(new TextDecoderStream()).getReader();
  let [begun, last] = ["", undefined];
  for (;;) {
    const { done, value } = await reader.read().catch(lost);
    if (done) return last ?? lost(undefined);
    const parts = value.split("\n");
    parts[0] = begun + parts[0];
    begun = parts.pop() ?? "";
    for (const line of parts.map((part) => JSON.parse(part))) {
      signal?.throwIfAborted();
      if (line.error !== undefined) throw new Refusal(line);
      hear?.(line);
      last = line;
    }
  }
}

/** Work that stops when `signal` is aborted. @param {object} order @param {AbortSignal} signal @param {(progress: Progress) => void} [hear] */
async function work(order, signal, hear) {
  const result = await ask("work", order, { signal, hear: (line) => line.progress && hear?.(line.progress) });
  return result.progress ? lost(undefined) : result;
}

/** @param {(doing: string, share?: number) => void} show @returns {(progress: Progress) => void} */
const showing = (show) => ({ done, all, doing }) => show(doing || (all > 1 ? `${done} of ${all}` : ""), all > 1 ? done / all : undefined);

/**
 * Copies a file into the folder, and gives the name that it has there. `fetch` would tell no progress.
 * @param {File} file @param {AbortSignal} [signal] @param {(sent: number) => void} [tell] @returns {Promise<string>}
 */
function upload(file, signal, tell) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open("POST", `upload?${new URLSearchParams({ name: file.name })}`);
    request.responseType = "json";
    request.upload.onprogress = (event) => tell?.(event.loaded);
    request.onload = () => (request.response?.name ? resolve(request.response.name) : reject(new Error(request.response?.error ?? GONE)));
    request.onerror = () => reject(new Error(`${file.name} could not be copied. ${GONE}`));
    request.onabort = () => reject(signal?.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
