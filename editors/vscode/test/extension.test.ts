// The packaged extension, as a user meets it. The tests share one editor, and run in order.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';

import { Editor } from './editor';
import * as installed from './installed';

const FILES = {
  'sum.web': `@* Été. Some prose.
@d size=3 {remark}
@p program sum(output);
begin write('é', size, lost) end.
`,
  'words.web': `@l rust

@* Été. Some prose.

@p mod plain;
fn main() {
    let words = vec!["é𝄞"]; // remark
    @<Count them@>
}

@ @<Count them@>=
let é = "é𝄞"; let _ = words
`,
  'plain.rs': 'fn   plain() {}\n',
};

const editor = new Editor();
before(() => editor.start(FILES, { 'litweb.path': 'no-such-litweb' }));
after(() => editor.stop());

/** Waits until no two of the words have the same colour. */
function haveOwnColours(words: string[]): Promise<void> {
  const colours = () => Promise.all(words.map((word) => editor.colour(word)));
  return editor.until('the web is coloured', async () => new Set(await colours()).size === words.length);
}

test('without litweb, it says so, and still colours webs', async () => {
  await editor.page.locator('.notification-toast', { hasText: '"no-such-litweb" was not found' }).waitFor();
  await editor.open('words.web');
  await haveOwnColours(['prose', 'Count', 'main', 'é𝄞', 'remark']);
  await editor.open('sum.web');
  await haveOwnColours(['prose', 'begin', 'size', "'é'", 'remark']);
});

test('once the path is set, it jumps to an error', async () => {
  editor.configure({ 'litweb.path': installed.litweb(), 'rust-analyzer.cachePriming.enable': false });
  await editor.page.locator('.squiggly-error').waitFor();
  await editor.page.keyboard.press('F8');
  assert.match(await editor.page.locator('.marker-widget .message').innerText(), /lost/);
  await editor.until('the cursor is at the error', async () => (await editor.cursor()) === 'Ln 4, Col 24');
});

test('a comment is written in the language at the cursor', async () => {
  for (const [name, line, comment] of [
    ['sum.web', 3, '{ @p program sum(output); }'],
    ['words.web', 12, '// let é'],
  ] as const) {
    await editor.open(name);
    await editor.goTo(line, 1);
    await editor.page.keyboard.press('Control+/');
    await editor.page.locator('.view-line', { hasText: comment }).waitFor();
    await editor.page.keyboard.press('Control+Z');
  }
});

test('it completes a method of a variable that another section declares', async () => {
  const { page } = editor;
  await page.locator('.view-line', { hasText: 'Vec<&' }).waitFor(); // An inlay hint: rust-analyzer has loaded.
  await page.keyboard.press('End');
  await page.keyboard.type('.is_em');
  await page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'is_empty' }).waitFor();
  await page.keyboard.press('Tab');
  await page.locator('.view-line', { hasText: 'words.is_empty()' }).waitFor();
});

test("it jumps to the compiler's error after a save", async () => {
  const { page } = editor;
  await page.keyboard.type('; drop(words); drop(words);');
  await page.keyboard.press('Control+S');
  await editor.goTo(1, 1);
  // Errors of the half-typed line may still be there, so a jump may first land on one of those.
  await editor.until('the cursor is at the error', async () => {
    await page.keyboard.press('Alt+F8');
    const message = page.locator('.marker-widget .message', { hasText: 'use of moved value' });
    return (await message.isVisible()) && (await editor.cursor()) === 'Ln 12, Col 59';
  });
});

test("a Rust file's unsaved text is seen, and the file gets no formatter", async () => {
  const { page } = editor;
  await editor.open('plain.rs');
  await page.keyboard.insertText('pub const UNSAVED: u8 = 0;');
  await editor.open('words.web');
  await editor.goTo(13, 1);
  await page.keyboard.type('plain::UN');
  await page.locator('.suggest-widget .monaco-list-row', { hasText: 'UNSAVED' }).waitFor();

  await editor.open('plain.rs');
  await page.keyboard.press('Control+Shift+I');
  await page.getByText("There is no formatter for 'rust' files").first().waitFor();
});
