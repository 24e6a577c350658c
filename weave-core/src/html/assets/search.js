// Searches chapters, modules, the index and the text of sections. The page is its own database.

const MOST_RESULTS = 60;
const EXCERPT_BEFORE = 40;
const EXCERPT_LENGTH = 150;

/**
 * @typedef {object} Entry
 * @property {string} text
 * @property {string} folded The text as it is compared; of the same length.
 * @property {string} kind What the list of results calls it.
 * @property {string} address
 * @property {boolean} isName Whether this is a name or a title, and not a whole section.
 */

/**
 * @typedef {object} Query
 * @property {string} text Folded, with single spaces.
 * @property {RegExp} whole
 * @property {RegExp[]} words
 */

/** @type {Entry[] | null} */
let entries = null;

/**
 * Drops case and accents, but keeps every character in its place.
 * @param {string} text
 * @returns {string}
 */
function fold(text) {
  // Only letters lose their marks. Otherwise "≠" would become "=".
  const plain = (/** @type {string} */ c) => /\p{L}/u.test(c) ? c.normalize("NFD")[0] : c;
  return text.replace(/[^\0-\x7f]/g, plain).toLowerCase();
}

/** @returns {Entry[]} */
function collectEntries() {
  /** @type {(text: string | null, kind: string, address: string, isName: boolean) => Entry} */
  const entry = (raw, kind, address, isName) => {
    const text = (raw ?? "").normalize().replace(/\s+/g, " ").trim();
    return { text, folded: fold(text), kind, address, isName };
  };
  /** @type {(selector: string, kind: string) => Entry[]} */
  const names = (selector, kind) => all(selector).map((name) => {
    const link = name.closest("a") ?? name.querySelector("a");
    const address = link?.getAttribute("href") ?? `#${name.closest("[id]")?.id}`;
    return entry(name.textContent, kind, address, true);
  });
  const sections = all("section.text").map((section) => {
    const text = all(":scope > :not(.number, .edits)", section).map((it) => it.textContent).join(" ");
    return entry(text, `§${section.id.slice(1)}`, `#${section.id}`, false);
  });
  return [
    ...names("#contents a > :first-child", "chapter"),
    ...names("#index .entry", "index"),
    ...names("#modules li > .module", "module"),
    ...sections,
  ];
}

/**
 * How well an entry answers a query. Lower is better, and Infinity is not at all.
 * @param {Entry} entry
 * @param {Query} query
 * @returns {number}
 */
function rank({ folded, isName }, { whole, words }) {
  const match = whole.exec(folded);
  if (!match) return !words.every((word) => word.test(folded)) ? Infinity : isName ? 3 : 5;
  if (!isName) return 4;
  return match[0] === folded ? 0 : match.index === 0 ? 1 : 2;
}

/**
 * @param {Query} query
 * @returns {Entry[]}
 */
function find(query) {
  // Until the whole page has been read, a list of its entries would be out of date at once.
  const known = entries ?? collectEntries();
  if (document.readyState !== "loading") entries = known;
  const address = `#s${query.text.replace(/^§ ?/, "")}`;
  const numbered = known.filter((entry) => !entry.isName && entry.address === address);
  const matching = known
    .filter((entry) => !numbered.includes(entry))
    .map((entry) => ({ entry, order: rank(entry, query) }))
    .filter(({ order }) => order < Infinity)
    .sort((a, b) => a.order - b.order);
  return [...numbered, ...matching.map(({ entry }) => entry)];
}

/**
 * The part of an entry around the query, with the query marked.
 * @param {Entry} entry
 * @param {Query} query
 * @returns {HTMLElement}
 */
function excerpt({ text, folded }, { whole, words }) {
  const match = whole.exec(folded) ?? words[0].exec(folded);
  const [sought, at] = match ? [match[0], match.index] : ["", -1];
  const start = at > EXCERPT_BEFORE ? text.lastIndexOf(" ", at - EXCERPT_BEFORE / 2) + 1 : 0;
  const end = Math.max(start + EXCERPT_LENGTH, at + sought.length);
  const parts = at < 0 ? [text.slice(0, end)] : [
    text.slice(start, at),
    element("mark", {}, text.slice(at, at + sought.length)),
    text.slice(at + sought.length, end),
  ];
  return element("span", {}, start > 0 ? "…" : "", ...parts, end < text.length ? "…" : "");
}

/**
 * @param {HTMLInputElement} input
 * @param {number} index Past either end of the list, it wraps around.
 * @returns {void}
 */
function selectResult(input, index) {
  const results = all("#results a");
  const selected = results.at(index % results.length);
  for (const result of results) result.ariaSelected = String(result === selected);
  input.setAttribute("aria-activedescendant", selected?.id ?? "");
  selected?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {HTMLInputElement} input
 * @returns {void}
 */
function showResults(input) {
  const text = fold(input.value.normalize()).replace(/\s+/g, " ").trim();
  const query = { text, whole: patternOf(text), words: text.split(" ").map(patternOf) };
  const found = text ? find(query) : [];
  const results = found.slice(0, MOST_RESULTS).map((entry, index) => {
    const attributes = { id: `result-${index}`, href: entry.address, role: "option" };
    return element("a", attributes, excerpt(entry, query), element("small", {}, entry.kind));
  });
  document.getElementById("results")?.replaceChildren(...results);
  const count = found.length > MOST_RESULTS ? `The first ${MOST_RESULTS} of ` : "";
  const status = `${count}${found.length} ${found.length === 1 ? "result" : "results"}`;
  document.querySelector("#search p")?.replaceChildren(text ? status : "");
  selectResult(input, 0);
}

/**
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} input
 * @returns {void}
 */
function steerResults(event, input) {
  const results = all("#results a");
  const index = results.findIndex((result) => result.ariaSelected === "true");
  const selected = results[index];
  if (event.key === "ArrowDown") selectResult(input, index + 1);
  else if (event.key === "ArrowUp") selectResult(input, index - 1);
  else if (event.key === "Enter" && selected instanceof HTMLElement) selected.click();
  else return;
  event.preventDefault();
}

/** @returns {void} */
function openSearch() {
  const dialog = document.querySelector("dialog");
  const input = dialog?.querySelector("input");
  if (!dialog || !input || dialog.open) return;
  input.oninput = () => showResults(input);
  input.onkeydown = (event) => steerResults(event, input);
  // The dialog closes before a link is followed, or it would take the focus back to where it was.
  dialog.onclick = ({ target }) => {
    if (target === dialog || (target instanceof Element && target.closest("a"))) dialog.close();
  };
  dialog.showModal();
  input.select();
}

addEventListener("keydown", (event) => {
  const withCommand = event.ctrlKey || event.metaKey;
  if (event.key !== (withCommand ? "k" : "/") || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  openSearch();
});

addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest(".bar button")) openSearch();
});
