// Shows a name's definition beside it, on hover or focus.

const HOVER_DELAY = 250;
const PREVIEW_LINES = 40;
const PREVIEW_USES = 24;
const NAME_LINKS = ".code a, .c a, a.module";

/** @type {number | undefined} */
let previewTimer;
/** @type {Element | null} */
let previewed = null;

/**
 * The lines to show for a link, and the element that holds them.
 * @param {Element} link
 * @param {Element} target
 * @returns {Element[]}
 */
function definitionLines(link, target) {
  if (target.matches(".definition")) return all(".l", target);
  if (link.matches(".module")) return all(".part .l", target);
  // In Rust, a link leads to the name in its definition, so that line is the one to show.
  const own = target.closest(".l");
  if (own) return [own];
  // A name is declared before it is used, so its first line in its section is the declaration.
  const address = link.getAttribute("href");
  const names = all(".l > a, .run > a", target).filter((name) => !name.matches(".module"));
  const first = names.find((name) => {
    return name.textContent === link.textContent && name.getAttribute("href") === address;
  });
  const line = first?.closest(".l");
  return line ? [line] : [];
}

/**
 * The start of a name's entry in the index, as a note.
 * @param {string} name
 * @returns {Element[]}
 */
function usesOf(name) {
  const entry = document.getElementById(`x-${name}`);
  if (!entry) return [];
  const uses = all(".uses a", entry);
  const shown = uses.slice(0, PREVIEW_USES).flatMap((use) => [", ", use.cloneNode(true)]);
  if (uses.length > PREVIEW_USES) {
    shown.push(", ", element("a", { href: `#${entry.id}` }, `all ${uses.length}`));
  }
  return [element("p", { class: "note" }, "In the index: ", ...shown.slice(1), ".")];
}

/**
 * @param {Element} link
 * @returns {Node[]}
 */
function previewOf(link) {
  const target = targetOf(link);
  if (!target || link.closest(".uses, .letters")) return [];
  const isModule = link.matches(".module");
  const lines = definitionLines(link, target);
  const notes = isModule
    ? all(":scope > .note", target).map((note) => note.cloneNode(true))
    : usesOf(link.textContent ?? "");
  if (lines.length === 0 || lines.some((line) => line.contains(link))) return isModule ? [] : notes;

  const code = element("div", { class: lines[0].closest(".code")?.className ?? "" });
  code.append(...lines.slice(0, PREVIEW_LINES).map((line) => line.cloneNode(true)));
  for (const named of all("[id]", code)) named.removeAttribute("id");
  if (lines.length === 1) code.firstElementChild?.removeAttribute("style");
  if (lines.length > PREVIEW_LINES) code.append("⋮");
  return [code, ...notes];
}

/**
 * Removes the preview, and forgets any that is about to be shown.
 * @returns {void}
 */
function hidePreview() {
  clearTimeout(previewTimer);
  removePreview();
}

/** @returns {void} */
function removePreview() {
  previewed?.removeAttribute("aria-describedby");
  previewed = null;
  document.getElementById("preview")?.remove();
}

/**
 * @param {Element} link
 * @returns {void}
 */
function showPreview(link) {
  hidePreview();
  const contents = previewOf(link);
  if (contents.length === 0) return;
  const preview = element("div", { id: "preview", role: "tooltip" }, ...contents);
  for (const inner of all("a", preview)) inner.setAttribute("tabindex", "-1");
  document.body.append(preview);
  previewed = link;
  link.setAttribute("aria-describedby", preview.id);
  placePreview();
}

/**
 * Puts the preview under its link, or over it where there is more room.
 * @returns {void}
 */
function placePreview() {
  const preview = document.getElementById("preview");
  if (!preview || !previewed) return;
  const margin = 8;
  const link = previewed.getBoundingClientRect();
  if (link.bottom < 0 || link.top > innerHeight) return removePreview();
  const roomBelow = innerHeight - link.bottom;
  const below = roomBelow > Math.min(preview.scrollHeight + 2 * margin, link.top);
  const rightmost = document.documentElement.clientWidth - preview.offsetWidth - margin;
  Object.assign(preview.style, {
    left: `${Math.max(margin, Math.min(link.left, rightmost))}px`,
    top: below ? `${link.bottom + margin / 2}px` : "auto",
    bottom: below ? "auto" : `${innerHeight - link.top + margin / 2}px`,
    maxHeight: `${(below ? roomBelow : link.top) - 2 * margin}px`,
  });
}

addEventListener("pointerover", ({ target, pointerType }) => {
  if (!(target instanceof Element) || pointerType === "touch") return;
  clearTimeout(previewTimer);
  const link = target.closest(NAME_LINKS);
  if (target.closest("#preview") || (link && link === previewed)) return;
  if (link) previewTimer = setTimeout(showPreview, HOVER_DELAY, link);
  else if (!previewed?.matches(":focus-visible")) {
    previewTimer = setTimeout(hidePreview, HOVER_DELAY);
  }
});

addEventListener("focusin", ({ target }) => {
  if (!(target instanceof Element) || target.closest("#preview")) return;
  if (target.matches(NAME_LINKS) && target.matches(":focus-visible")) showPreview(target);
  else hidePreview();
});

addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || !target.closest("a")) return;
  clearTimeout(previewTimer);
  // The link may be in the preview, which must stay until the link is followed.
  setTimeout(removePreview);
});

addEventListener("keydown", ({ key }) => {
  if (key === "Escape") hidePreview();
});

addEventListener("scroll", placePreview, { passive: true });
