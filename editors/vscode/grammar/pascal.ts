// Pascal with TeX prose. A section, a definition or a code part may start anywhere in a line.

import * as shared from './rule';
import { CONTROL, MACRO, type Rule, atSign, groups, include, includeLine, re } from './rule';

const SECTION = re`@(?:[\s*]|$)`;

/** What ends prose. */
const PART = re`${SECTION}|@[dDfFpP<(]`;

const words = (list: string) => re`\b(?i:${list.replaceAll(' ', '|')})\b`;

const name = shared.moduleName('@<', SECTION);

/** Code, and the definitions before it, up to the next section. */
export function pascalCode(begin: string): Rule {
  return { begin, end: re`(?=${SECTION}|@\()`, patterns: [include('rust-by-guess'), include('pascal-code')] };
}

/** Text that is not in a section of its own: limbo, or the start of a change. */
export function texProse(begin: string, end: string): Rule {
  return { begin, end: `(?=${PART}|${end})`, name: 'meta.prose.tex.web', patterns: [include('tex-pascal')] };
}

export const pascalRules: Record<string, Rule> = {
  pascal: {
    patterns: [
      shared.section('', 'tex-pascal', PART),
      shared.outputFile(re`@\(`),
      pascalCode('(?=@[dDfFpP<])'),
    ],
  },

  'tex-pascal': {
    patterns: [
      atSign,
      includeLine,
      shared.controlText('\\^.:'),
      { match: '@[!?]', name: CONTROL },
      include('pascal-between-bars'),
      shared.texCommand,
      shared.texComment,
      shared.formula,
      // For an included file whose prose is Markdown. TeX's quotations end with an apostrophe.
      { ...shared.codeSpan, match: re`(?<![\x60\\])\x60[^\x60'|\\\n]+\x60(?![\x60'])` },
    ],
  },

  'pascal-between-bars': {
    name: 'markup.inline.raw.pascal',
    begin: re`\|`,
    // A bar that is never closed, as in a table of Markdown, must not hide the code after it.
    end: re`\||(?=${SECTION}|^@[dDfFpP(]|^@<.*@>[ \t]*\+?=|^\s*$)`,
    patterns: [include('pascal-token')],
  },

  'pascal-code': {
    patterns: [
      includeLine,
      { match: re`(@[dDfF])\s*([A-Za-z]\w*)?`, captures: groups(CONTROL, MACRO) },
      include('pascal-comment'),
      include('pascal-token'),
    ],
  },

  'pascal-comment': {
    name: 'comment.block.pascal',
    begin: re`\{`,
    end: re`\}|(?=${SECTION})`,
    patterns: [{ match: re`\\[^@]|@[^\s*]` }, include('pascal-comment')],
  },

  'pascal-token': {
    patterns: [
      atSign,
      name,
      shared.controlText('\\^.:tT='),
      { match: re`@'[0-7]+|@"[0-9A-F]+|@\$|\b\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`, name: 'constant.numeric.pascal' },
      { match: re`@[^\s*(]`, name: CONTROL },
      { match: "'[^'\n]*'", name: 'string.quoted.single.pascal' },
      { match: '"[^"\n]*"', name: 'string.quoted.double.pascal' },
      {
        match: re`\b((?i:procedure|function|program))\s+(@[!?])?([A-Za-z]\w*)`,
        captures: groups('storage.type.pascal', CONTROL, 'entity.name.function.pascal'),
      },
      {
        match: words('begin case do downto else end for goto if of repeat then to until while with'),
        name: 'keyword.control.pascal',
      },
      {
        match: words('array const file function label packed procedure program record set type var'),
        name: 'storage.type.pascal',
      },
      { match: words('and div in mod not or'), name: 'keyword.operator.wordlike.pascal' },
      { match: words('boolean char integer real text'), name: 'support.type.pascal' },
      { match: words('false nil true'), name: 'constant.language.pascal' },
      { match: re`[A-Za-z]\w*`, name: 'variable.other.pascal' },
    ],
  },
};
