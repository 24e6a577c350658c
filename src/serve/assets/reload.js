// Reloads the page when the server has a new version, and keeps the reader's place.
//
// An edit above the window changes both the offsets and the numbers of sections. So the place is
// remembered by the text of the blocks that are in view.

const STORAGE_KEY = "litweb-place";
const BLOCKS = ":is(header, main) :is(h1, h2, h3, h4, h5, h6, p, .p, li, tr, pre, .l)";

/**
 * A block in view: its text, its index among all blocks, and its distance from the window's top.
 * @typedef {{text: string, index: number, top: number}} Landmark
 * @typedef {{landmarks: Landmark[], scroll: number, folds: Record<string, boolean>, hash: string}} Place
 */

/**
 * @param {string} version The version of this page.
 * @returns {void}
 */
function follow(version) {
  const saved = sessionStorage.getItem(STORAGE_KEY);
  sessionStorage.removeItem(STORAGE_KEY);
  if (saved) addEventListener("load", () => restore(JSON.parse(saved)));

  // A browser allows only six connections to a server, so a hidden tab gives up its own.
  let events = listen(version);
  document.addEventListener("visibilitychange", () => {
    events?.close();
    events = listen(version);
  });
}

/**
 * @param {string} version
 * @returns {EventSource | null}
 */
function listen(version) {
  if (document.hidden) return null;
  const events = new EventSource("events");
  events.onerror = () => showConnection(false);
  events.onmessage = (event) => {
    showConnection(true);
    if (event.data === version) return;
    events.close();
    whenLoaded(reload);
  };
  return events;
}

/**
 * Until the page has loaded, its place has not been restored and so cannot be saved.
 * @param {() => void} action
 * @returns {void}
 */
function whenLoaded(action) {
  if (document.readyState === "complete") action();
  else addEventListener("load", action);
}

/**
 * @param {boolean} isConnected
 * @returns {void}
 */
function showConnection(isConnected) {
  document.getElementById("disconnected")?.remove();
  if (isConnected) return;
  const textContent = "litweb serve is not running, so this page may be out of date.";
  const notice = { id: "disconnected", role: "status", textContent };
  document.body.append(Object.assign(document.createElement("div"), notice));
}

/** @returns {void} */
function reload() {
  const folds = Object.fromEntries(foldables().map(([name, details]) => [name, details.open]));
  /** @type {Place} */
  const place = { landmarks: landmarks(), scroll: scrollY, folds, hash: location.hash };
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(place));
  // The browser would scroll too: to the old offset, or to the anchor in the address.
  history.scrollRestoration = "manual";
  history.replaceState(null, "", location.pathname + location.search);
  location.reload();
}

/** @returns {Landmark[]} */
function landmarks() {
  /** @type {(element: Element) => boolean} */
  const isInView = (element) => {
    const box = element.getBoundingClientRect();
    return box.height > 0 && box.bottom > 0 && box.top < innerHeight;
  };
  // Sections are measured first, since to measure a block would lay out the whole of a large page.
  const parts = [...document.querySelectorAll("header, main > *")].filter(isInView);
  return [...document.querySelectorAll(BLOCKS)].flatMap((block, index) => {
    if (!parts.some((part) => part.contains(block)) || !isInView(block)) return [];
    return [{ text: block.textContent ?? "", index, top: block.getBoundingClientRect().top }];
  });
}

/**
 * @param {Place} place
 * @returns {void}
 */
function restore({ landmarks, scroll, folds, hash }) {
  if (hash) history.replaceState(null, "", hash);
  // Not at once, since the browser does its own scrolling just after the page has loaded.
  setTimeout(() => (history.scrollRestoration = "auto"));
  for (const [name, details] of foldables()) details.open = folds[name] ?? details.open;
  const blocks = [...document.querySelectorAll(BLOCKS)];
  const texts = blocks.map((block) => block.textContent);
  // A text that occurs once is sure. If there is none, the block with the same index is near enough.
  const sure = landmarks.find(({ text }) => {
    return texts.includes(text) && texts.indexOf(text) === texts.lastIndexOf(text);
  });
  const landmark = sure ?? landmarks.at(0);
  const block = sure ? blocks[texts.indexOf(sure.text)] : landmark && blocks[landmark.index];
  if (!landmark || !block || scroll === 0) return scrollTo({ top: scroll, behavior: "instant" });
  block.scrollIntoView({ behavior: "instant" });
  scrollBy({ top: block.getBoundingClientRect().top - landmark.top, behavior: "instant" });
}

/**
 * The parts that fold, each under a name that is likely to be the same in the next version: its
 * labels without their numbers, and a count of the parts so far that have those labels.
 * @returns {[string, HTMLDetailsElement][]}
 */
function foldables() {
  /** @type {Map<string, number>} */
  const counts = new Map();
  const parts = [...document.querySelectorAll("details")].filter((it) => !it.closest(".error"));
  return parts.map((details) => {
    const labels = [details.closest("li")?.firstChild, details.querySelector("summary")];
    const name = labels.map((it) => it?.textContent?.replace(/\d/g, "")).join();
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [`${name}${counts.get(name)}`, details];
  });
}
