// VS Code's tokenizer, with our grammars and its own grammar for Rust.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';

import { codeServerFolder } from './installed';

export interface Token {
  line: number;
  text: string;
  scopes: string[];
}

const FILES: Record<string, string> = {
  'source.web': 'dist/web.tmLanguage.json',
  'source.web-change': 'dist/web-change.tmLanguage.json',
  'source.rust': join(codeServerFolder(), 'lib/vscode/extensions/rust/syntaxes/rust.tmLanguage.json'),
};

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  loadGrammar: async (scope) => {
    const file = FILES[scope];
    return file === undefined ? null : textmate.parseRawGrammar(readFileSync(file, 'utf8'), file);
  },
});

export async function tokenize(scope: string, text: string): Promise<Token[]> {
  const grammar = await registry.loadGrammar(scope);
  if (grammar === null) throw new Error(`no grammar for ${scope}`);
  let state = textmate.INITIAL;
  return text.split(/\r?\n/).flatMap((text, line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(text, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({ line, text: text.slice(startIndex, endIndex), scopes }));
  });
}
