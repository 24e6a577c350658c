// The grammars. In a case, `«scope|text»` requires that scope of the text, and `«!scope|text»` forbids it.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { tokenize } from './tokenizer';

const MARK = /«(!?)([\w.-]+)\|([^»]*)»/g;

const unmarked = (text: string) => text.replace(MARK, '$3');

function colours(name: string, marked: string, grammar = 'source.web'): void {
  test(name, async () => {
    const tokens = await tokenize(grammar, unmarked(marked));
    const scopesAt = tokens.flatMap(({ text, scopes }) => Array<string[]>(text.length).fill(scopes));
    for (const { 1: not, 2: scope = '', 3: text = '', index } of marked.matchAll(MARK)) {
      const start = unmarked(marked.slice(0, index)).replaceAll('\n', '').length;
      for (const scopes of scopesAt.slice(start, start + text.length)) {
        assert.equal(scopes.some((it) => it.startsWith(scope)), !not, `${text} is ${scopes.join(' ')}`);
      }
    }
  });
}

colours(
  'Pascal with TeX',
  String.raw`«comment.line|% limbo, by me@@here»
«support.function.tex|\def»\title{«!comment|Été»}
«keyword.control|@*» «markup.heading|Été 𝄞.» We «!keyword|begin» with |«keyword.control.pascal|if» x| and «support.class.math|$n^2$», at 5\% «!comment|off»
«keyword.control|@d» «entity.name.function.macro|size»=«constant.numeric|@'17» «comment|{a {nested} \} |@}| \{ |@{| comment}»
«keyword.control|@P» «storage.type|program» p; «keyword.control|BEGIN» s:=«string|'@@ {'»; «entity.name.tag|@<Print |x|»
«entity.name.tag|and y@>»; «comment.other|@^index@>» «keyword.control|end». «keyword.control|@» «meta.prose.tex|Prose, in the same line.»
@ See |«entity.name.tag|@<Print...@>»|, «meta.prose|and» «entity.name.tag|@<Print...@>»«keyword.control|=» «keyword.control.pascal|while» x
@ @(«string|a.c»@>=
«!keyword|if» (x) «!comment|{» «entity.name.tag|@<Steps@>» // «!keyword|@ end» a::b
@ «meta.prose.tex|Prose»`,
);

colours(
  'Rust with Markdown',
  `Limbo.
«keyword.control|@l» rust
@* «markup.heading|Été.» «markup.italic|*One*», «markup.inline.raw|\`@p\`», «!keyword|me@place.org», «entity.name.tag|@<Sum@>» «meta.prose.markdown|and 5% more».
\`\`\`text
«!keyword|@p»
\`\`\`
\`\`\`rust
«storage.type.rust|let» x = f(
\`\`\`
«meta.prose.markdown|More.» «keyword.control|@d» «entity.name.function.macro|twice»(#) == «constant.numeric|2» * (#)
«keyword.control|@p»
«keyword.other.fn|fn» «entity.name.function|main»<'a>(c: &'a u8) {
    f(«entity.name.tag|@<Sum@>», «string|"@<é@>»
«string|@p \\""», «string|r#"a"b"#»«!string|,» «string|'"'», «string|'@'»«!string|);» «comment|// @<no@> "»
    «comment|/* a /* b */ @<no@> */» «keyword.control.rust|match» n { n «!keyword.control|@» 1..=9 => x «keyword.control|@&» y }
}
@ «entity.name.tag|@<Sum@>»«keyword.control|=» «keyword.control.rust|if» a
@ «entity.name.tag|@<A long»
«entity.name.tag|name@>»=
«keyword.control.rust|loop» {}`,
);

colours(
  'Rust with TeX',
  String.raw`% limbo
@L Rust TeX
@ «support.function.tex|\TeX» and |«storage.type.rust|let» x| «comment|% remark»
@p «storage.type.rust|let» x = «!comment|{ 1 }»;`,
);

for (const open of ['f(', 'fn f(', 'Vec<', '#[derive(', 'use a::{', '"', 'r#"', "'", '/* /*', '@<Na']) {
  colours(
    `a section ends ${open} in Rust`,
    `@l rust\n@ @p ${open}\n«keyword.control|@» «meta.prose|if» «!meta.embedded|so»\n@p «keyword.control.rust|if» x`,
  );
}

for (const open of ['|x', '$x', '@p {{', "@p '", '@p (', '@p @<Na', '@p @^a']) {
  colours(
    `a section ends ${open} in Pascal`,
    `@ ${open}\n«keyword.control|@» «meta.prose|if» «!keyword|if»\n@p «keyword.control.pascal|if» x`,
  );
}

colours('a section ends a fence', '@l rust\n@ A\n```\n@ «!markup|B»\n@p «keyword.control.rust|if» x');

colours(
  'an included file of Rust',
  `@ It has «markup.inline.raw|\`spans\`».
@<Items@>=
«keyword.other.fn|fn» f() {}
@ «meta.prose.markdown|Then 5% more.»
@<Fields@>=
Link «!comment|{ previous, next }»`,
);

colours('an included file of Rust code alone', '«keyword.other.rust|pub» fn f() {\n    «!comment|g»()\n}');

colours(
  'a wrong guess ends at a line of Pascal',
  '@ @p x:=1;\nif a then {\nwhy}\n«keyword.control.pascal|begin» y:=2 «comment|{two}»',
);

colours(
  'a change file',
  String.raw`«comment|Why: @p begin»
«markup.heading|@x» «comment|l.12»
«keyword.control.pascal|if» a then «comment|{open»
«markup.heading|@y»
«meta.prose.tex|This is what we do if it fails, and it's» all.
@d size=«constant.numeric|3»
«markup.heading|@Z»
«comment|if»
@x
    «storage.type.rust|let» é = f(
@y
    total «keyword.operator.assignment.rust|+=» «!comment|{ 1 }»;
@ «meta.prose.markdown|Prose.»
@z
@x
«keyword.control.pascal|repeat»
@y
@z`,
  'source.web-change',
);

test("our webs' code is taken for the right language, even without the line that names it", async () => {
  const webs = ['../../examples', '../../benches/workloads'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.web'))
      .map((name) => join(folder, name)),
  );
  assert.notEqual(webs.length, 0);
  for (const web of webs) {
    const text = readFileSync(web, 'utf8');
    const tokens = await tokenize('source.web', text.replace(/^@l.*/m, ''));
    const wrong = /^@l rust/m.test(text) ? 'keyword.control.pascal' : 'meta.embedded.block.rust';
    assert.deepEqual(tokens.filter(({ scopes }) => scopes.includes(wrong)), [], web);
  }
});
