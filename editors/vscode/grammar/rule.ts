// TextMate's rules, and those that the two languages share.

export interface Rule {
  name?: string;
  contentName?: string;
  include?: string;
  match?: string;
  begin?: string;
  end?: string;
  while?: string;
  captures?: Record<number, Rule>;
  beginCaptures?: Record<number, Rule>;
  endCaptures?: Record<number, Rule>;
  patterns?: Rule[];
}

/** Patterns are Oniguruma's, and see one line at a time. */
export const re = String.raw;

export const NEVER = '(?!)';

export const CONTROL = 'meta.control.web keyword.control.web';
export const MODULE = 'entity.name.tag.module.web';
export const MACRO = 'entity.name.function.macro.web';

export const include = (name: string): Rule => ({ include: `#${name}` });

/** Gives a scope to each group of a pattern, from the first on. */
export function groups(...scopes: string[]): Record<number, Rule> {
  return Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]));
}

export const atSign: Rule = { match: '@@', name: 'constant.character.escape.web' };

export const includeLine: Rule = {
  match: re`^(@[iI])[ \t]+(.*)`,
  captures: groups(CONTROL, 'string.unquoted.path.web'),
};

/** An index entry, TeX or verbatim text. `codes` are the characters that may follow its `@`. */
export function controlText(codes: string): Rule {
  return { match: re`@[${codes}](?:@@|[^@])*@>`, name: 'meta.control.web comment.other.control-text.web' };
}

/** A module's name, with the `=` that defines it. It may run over lines, but not past `section`. */
export function moduleName(begin: string, section: string): Rule {
  return {
    name: `meta.module.web ${MODULE}`,
    begin,
    end: re`@>(?:[ \t]*(\+?=)(?![=>]))?|(?=${section})`,
    endCaptures: groups(CONTROL),
    patterns: [atSign],
  };
}

/** A code part for another file. Its language is not known, so only names are coloured. */
export function outputFile(begin: string): Rule {
  const section = re`^@(?:[\s*]|$)`;
  return {
    begin: re`(${begin})(.*?)(@>[ \t]*\+?=)`,
    beginCaptures: groups(CONTROL, 'string.unquoted.path.web', CONTROL),
    end: `(?=${section})`,
    patterns: [atSign, includeLine, moduleName('@<', section)],
  };
}

/** The start of a section, and its prose up to `end`. The title is what lies on the first line. */
export function section(begin: string, markup: string, end: string): Rule {
  return {
    begin: re`${begin}(?:(@\*)((?:@@|[^.@\n])*\.?)|(@)(?=\s|$))`,
    beginCaptures: groups(CONTROL, 'meta.prose.title.web markup.heading.web', CONTROL),
    end: `(?=${end})`,
    contentName: `meta.prose.${markup.replace(/-.*/, '')}.web`,
    patterns: [include(markup)],
  };
}

export const texCommand: Rule = { match: re`\\(?:[A-Za-z]+|[^@|\n])`, name: 'support.function.tex' };

/** A comment hides nothing from WEB, so it stops at a control code. */
export const texComment: Rule = { match: '%(?:@@|[^@\n])*', name: 'comment.line.percentage.tex' };

export const formula: Rule = { match: re`\$\$?[^$@\n]+\$\$?`, name: 'support.class.math.tex' };

export const codeSpan: Rule = {
  match: re`(?<!\x60)(\x60+)(?!\x60).*?(?<!\x60)\1(?!\x60)`,
  name: 'markup.inline.raw.string.markdown',
};
