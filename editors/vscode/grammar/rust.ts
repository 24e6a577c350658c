// Rust with Markdown or TeX prose. A section starts only at the start of a line.

import * as shared from './rule';
import { CONTROL, MACRO, type Rule, atSign, codeSpan, groups, include, includeLine, re } from './rule';

const SECTION = re`^@(?:[\s*]|$)`;

const OUTPUT_FILE = re`@\((?=.*@>[ \t]*\+?=)`;

/** A name that is still open at the end of its line is taken for a definition if it starts the line. */
const CODE = re`(?<!\S)@[dDfFpP](?!\S)|@<(?:@@|[^@])*@>[ \t]*\+?=|(?:^|(?<=^@ ))@<(?!.*@>)`;

const PART = `${SECTION}|${OUTPUT_FILE}|${CODE}`;

const NAME = re`(?<![\w$])@<|@<(?=.*@>)`;

const INDEX_ENTRY = shared.controlText('\\^.:');

const STRING = re`(?:\b[bc])?"`;
const RAW_STRING = re`\b[bc]?r(#*)"`;
const CHARACTER = re`'(?:[^'\\]|\\.[^']*)'`;

/** Code, and the definitions before it, up to the next section. */
export function rustCode(begin: string): Rule {
  const end = `(?=${SECTION}|^${OUTPUT_FILE})`;
  return { begin, end, name: 'meta.embedded.block.rust', patterns: [include('rust-code')] };
}

/** The parts of a web whose prose is in `markup`. */
function parts(markup: string): Rule {
  const others = [shared.outputFile(OUTPUT_FILE), rustCode(`(?=${CODE})`), includeLine];
  return { patterns: [shared.section('^', markup, PART), ...others] };
}

function fence(info: string, inside: Rule): Rule {
  return {
    begin: re`^[ \t>]*(\x60{3,}|~{3,})[ \t]*${info}$`,
    end: re`^[ \t>]*\1[\x60~]*\s*$|(?=${SECTION})`,
    captures: { 0: { name: 'markup.inline.raw.string.markdown' } },
    ...inside,
  };
}

const inProse = [atSign, includeLine, shared.moduleName(NAME, SECTION), INDEX_ENTRY];

export const rustRules: Record<string, Rule> = {
  'rust-markdown': parts('markdown'),
  'rust-tex': parts('tex-rust'),

  markdown: {
    patterns: [
      fence(re`rust\b[^\x60]*`, { contentName: 'meta.embedded.block.rust', patterns: [include('rust-line')] }),
      fence(re`[^\x60]*`, { contentName: 'markup.inline.raw.string.markdown' }),
      { match: re`\\[\\\x60*_$\[]`, name: 'constant.character.escape.markdown' },
      codeSpan,
      ...inProse,
      { match: re`^#{1,6} [^@\n]*`, name: 'markup.heading.markdown' },
      { match: re`^\s*(?:[-+*]|\d+[.)])(?= )`, name: 'punctuation.definition.list.begin.markdown' },
      { match: re`\*\*(?=\S)[^*@\x60]+\*\*|\b__[^_@\x60]+__\b`, name: 'markup.bold.markdown' },
      { match: re`\*(?=\S)[^*@\x60]+(?<=\S)\*|\b_[^_@\x60]+_\b`, name: 'markup.italic.markdown' },
      { match: re`(?<=\]\()[^\s)]+(?=\))`, name: 'markup.underline.link.markdown' },
      { ...shared.formula, match: re`\$\$?(?=\S)[^$@\x60\n]+(?<=\S)\$\$?` },
    ],
  },

  'tex-rust': {
    patterns: [
      ...inProse,
      { match: re`\x60[^\x60'\n]*\x60(?<!\x60\x60)` },
      {
        match: re`\|([^|@\n]*)\|`,
        name: 'markup.inline.raw.rust',
        captures: { 1: { patterns: [{ include: 'source.rust' }] } },
      },
      shared.texCommand,
      shared.texComment,
      shared.formula,
    ],
  },

  // The editor's own grammar for Rust has rules that run on to a closing bracket, and would hide
  // names and sections. So it gets only the pieces of a line between the tokens that are read here,
  // as captures, which no rule can outlast.
  'rust-code': {
    patterns: [
      { ...atSign, match: '^@@' },
      includeLine,
      { match: re`(?<!\S)(@[dDfF])[ \t]+(\w+)?`, captures: groups(CONTROL, MACRO) },
      { match: re`(?<!\S)@[pP](?!\S)|@&|@!(?=\w)|(?<=@>)@;`, name: CONTROL },
      shared.moduleName(NAME, SECTION),
      INDEX_ENTRY,
      { match: '//.*', captures: { 0: { patterns: [{ include: 'source.rust' }] } } },
      include('rust-comment'),
      { name: 'string.quoted.double.rust', begin: RAW_STRING, end: re`"\1|(?=${SECTION})` },
      {
        name: 'string.quoted.double.rust',
        begin: STRING,
        end: `"|(?=${SECTION})`,
        patterns: [{ include: 'source.rust#escapes' }, { include: 'source.rust#interpolations' }, { match: re`\\.` }],
      },
      {
        match: re`(?:${CHARACTER}|(?!${STRING}|${RAW_STRING}|/[/*])[^@\n])++|@`,
        captures: { 0: { patterns: [{ include: 'source.rust' }] } },
      },
    ],
  },

  'rust-line': { match: '.+', captures: { 0: { patterns: [{ include: 'source.rust' }] } } },

  'rust-comment': {
    name: 'comment.block.rust',
    begin: re`/\*`,
    end: re`\*/|(?=${SECTION})`,
    patterns: [include('rust-comment')],
  },
};
