// Turns a query into a pattern that finds code as it was typed, though the page shows it typeset:
// `a:=b` finds "a ← b".

/** For each token that the page may show otherwise, the pattern of what it shows. */
const SHOWN_AS = new Map(Object.entries({
  ":=": "←",
  "<>": "≠",
  "<=": "≤",
  ">=": "≥",
  "==": "≡",
  "=": "\\+? ?≡",
  "and": "∧",
  "or": "∨",
  "not": "¬",
  "in": "∈",
  "*": "∗",
  "-": "−",
  "--": "–|− ?−",
  "---": "—",
  "^": "↑",
  "'": "[‘’]",
  "\"": "[“”]",
  "''": "”",
  "``": "“",
  "e": "(?<=\\d ?)⋅ 10",
  "(.": "\\[",
  ".)": "\\]",
  "(*": "@\\{",
  "*)": "@\\}",
  "@'": "′",
  "@\"": "″",
  "@@": "@",
  "@d": "define",
  "@f": "format",
  "@<": "⟨",
  "@(": "⟨",
  "@>": "\\d* ?⟩",
  "...@>": "[^⟨⟩]*⟩",
  "...": "…",
}));

/** Control codes that only steer the layout or the index, and the quotes around code. */
const HIDDEN = /^(@[!?,/|#+;p]|@[.:^].*@>|`)$/;

/** TeX's marks, which a module's name or a comment shows nothing of. */
const TEX_MARK = /^([|\\{}$~]|\\[.&])$/;

const TOKEN = new RegExp([
  "@[t.:^=].*?@>",
  "\\.\\.\\.(@>)?|@[^ ]|\\\\[.&]",
  ":=|<>|<=|>=|==|---?|''|``|\\([.*]|[.*]\\)",
  "[\\p{L}_]+|[^ ]",
].join("|"), "gu");

/**
 * Between two tokens it allows a space or none, except that it keeps words apart.
 * @param {string} query Folded, with single spaces.
 * @returns {RegExp}
 */
function patternOf(query) {
  const isPascal = document.body.classList.contains("pascal");
  // Elsewhere a backslash is sought for itself, as in a string.
  const hasTex = query.includes("@<") || (isPascal && /[{|]/.test(query));
  /** @type {(token: string) => boolean} */
  const isWord = (token) => /^[\p{L}\d_]/u.test(token) && !SHOWN_AS.has(token);
  const tokens = [...query.matchAll(TOKEN)];
  const source = tokens.map(({ 0: token, index }, place) => {
    const previous = tokens[place - 1]?.[0];
    const spaced = query[index - 1] === " " ? " " : "";
    const gap = previous === undefined ? "" : isWord(previous) && isWord(token) ? spaced : " ?";
    const isHidden = HIDDEN.test(token) || (hasTex && TEX_MARK.test(token));
    return `(?:${gap}(?:${tokenPattern(token)}))${isHidden ? "?" : ""}`;
  });
  const pattern = new RegExp(source.join(""));
  // A query of nothing but hidden marks would find everything.
  return pattern.test("") ? new RegExp(literally(query)) : pattern;
}

/**
 * @param {string} token
 * @returns {string}
 */
function tokenPattern(token) {
  const [, code, text] = /^@([t=])(.*)@>$/.exec(token) ?? [];
  // What the TeX in a box comes to is not known here, but it is short.
  if (code) return code === "t" ? ".{0,40}?" : literally(text);
  const typed = /^[\p{L}_]/u.test(token) ? token : [...token].map(literally).join(" ?");
  return SHOWN_AS.has(token) ? `${typed}|${SHOWN_AS.get(token)}` : typed;
}

/**
 * @param {string} text
 * @returns {string} The pattern that matches just that text.
 */
function literally(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
