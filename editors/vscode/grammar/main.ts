// Writes the TextMate grammars of webs and change files to `dist`.
//
// A grammar reads from the top, and cannot look at another line or file. So text is Pascal until an
// `@l` line says otherwise, or until a line of code looks like Rust. That guess serves included files
// and change files, which have no `@l` line, and it holds until a line looks like Pascal.

import { mkdirSync, writeFileSync } from 'node:fs';

import { pascalCode, pascalRules, texProse } from './pascal';
import { CONTROL, NEVER, type Rule, groups, include, re } from './rule';
import { rustCode, rustRules } from './rust';

/** The start of an item, which is Rust wherever it stands. */
const RUST_ITEM = re`\s*(?:(?:pub\S*\s+)?(?:fn\s+\w+[(<]|(?:struct|enum|trait|mod)\s+\w+\s*[{(<;]|use\s+\w+::)|impl\b.*\{|#!?\[|//[/!])`;

/** What Pascal code never has, before the line's first comment, string or control code. */
const RUST_CODE = re`(?:[^{'"@]*?(?:::|->|=>|//|[-+*|]=|[(\s]&\w|\w!\(|\.\w+\(|\S\s+\{\s*$|\blet\s+\w|\bself\.)|\s*pub\s)`;

const PASCAL_LINE = re`[^"/\x60]*:=|\s*(?:begin|procedure)\b`;

/** TeX, or five plain words in a row of which none is Pascal's. */
const PROSE_LINE = re`[%\\]|(?:(?!(?:begin|then|else|do|div|mod|goto|var|packed|array)\b)[A-Za-z']+[,.]? +){4}[A-Za-z]`;

const LANGUAGE = re`^@[lL]\s`;

function declared(words: string, parts: string): Rule {
  return {
    begin: re`^(@[lL])[ \t]+((?i:${words}))`,
    beginCaptures: groups(CONTROL, 'support.type.language.web'),
    end: NEVER,
    patterns: [include(parts)],
  };
}

function guessedRust(begin: string): Rule {
  return { begin, while: `^(?!${PASCAL_LINE})`, patterns: [include('rust-markdown'), rustCode('(?=.)')] };
}

const repository: Record<string, Rule> = {
  ...pascalRules,
  ...rustRules,
  language: {
    patterns: [
      declared(re`rust[ \t]+tex`, 'rust-tex'),
      declared(re`rust(?:[ \t]+markdown)?`, 'rust-markdown'),
      { match: re`^(@[lL])[ \t]+(.*)`, captures: groups(CONTROL, 'support.type.language.web') },
    ],
  },
  'rust-by-guess': guessedRust(`(?:^|(?<=@>=|@[pP] |==))(?!${PASCAL_LINE})(?=${RUST_ITEM}|${RUST_CODE})`),
};

const web: Rule[] = [
  include('language'),
  include('pascal'),
  guessedRust(`^(?=${RUST_ITEM})`),
  texProse('(?=.)', `${LANGUAGE}|^${RUST_ITEM}`),
];

// The old or new lines of a change may start in prose or in code.
const changeFile: Rule[] = [
  {
    begin: '^(@[xXyY])(.*)',
    beginCaptures: groups('markup.heading.change.web', 'comment.line.change.web'),
    while: '^(?!@[xXyYzZ])',
    patterns: [
      include('language'),
      include('pascal'),
      texProse(`^(?=${PROSE_LINE})`, LANGUAGE),
      pascalCode('^(?=.)'),
    ],
  },
  { match: '^(@[zZ])(.*)', captures: groups('markup.heading.change.web', 'comment.line.change.web') },
  { match: '.+', name: 'comment.line.change.web' },
];

mkdirSync('dist', { recursive: true });
for (const [name, patterns] of Object.entries({ web, 'web-change': changeFile })) {
  const grammar = { scopeName: `source.${name}`, patterns, repository };
  writeFileSync(`dist/${name}.tmLanguage.json`, JSON.stringify(grammar));
}
