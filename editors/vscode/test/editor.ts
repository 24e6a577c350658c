// Real VS Code: code-server on loopback, with the packaged extension installed, shown in Chromium.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as playwright from 'playwright-core';

import * as installed from './installed';

/** Far more than any step takes on a busy machine. */
const PATIENCE_MS = 120_000;
const POLL_MS = 100;

const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.wordBasedSuggestions': 'off',
  'editor.cursorBlinking': 'solid',
};

const CHROMIUM_FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export class Editor {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'litweb-')));
  page!: playwright.Page;
  private server?: ChildProcess;
  private browser?: playwright.Browser;

  /** Opens a workspace of these files. Call `stop` even if this fails. */
  async start(files: Record<string, string>, settings: object): Promise<void> {
    for (const [name, text] of Object.entries(files)) this.write(join('project', name), text);
    this.write('data/User/settings.json', JSON.stringify(QUIET));
    this.configure(settings);
    const address = await this.startServer();
    this.browser = await playwright.chromium.launch({ executablePath: installed.chromium(), args: CHROMIUM_FLAGS });
    this.page = await this.browser.newPage({ viewport: { width: 1000, height: 640 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(join(this.folder, 'project'))}`);
    await this.page.locator('.explorer-item').first().waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    const group = this.server?.pid;
    // The group has the extensions' host, litweb and rust-analyzer in it.
    if (group !== undefined && this.server?.exitCode === null) {
      process.kill(-group, 'SIGKILL');
      await once(this.server, 'exit');
    }
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }

  /** Replaces the workspace's settings. */
  configure(settings: object): void {
    this.write('project/.vscode/settings.json', JSON.stringify(settings));
  }

  /** Chooses from the quick-open list: a file by its name, or a command after `>`. */
  async pick(text: string): Promise<void> {
    await this.page.keyboard.press('Control+P');
    await this.page.locator('.quick-input-box input').fill(text);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: text.replace('>', '') }).first().click();
  }

  async open(name: string): Promise<void> {
    await this.pick(name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press('Control+G');
    await this.page.locator('.quick-input-box input').fill(`:${line}:${column}`);
    await this.page.keyboard.press('Enter');
    await this.until('the cursor moves', async () => (await this.cursor()) === `Ln ${line}, Col ${column}`);
  }

  async cursor(): Promise<string> {
    return (await this.page.locator('[id="status.editor.selection"]').innerText()).trim();
  }

  /** The colour of the first run of text that has `word` in it. */
  colour(word: string): Promise<string> {
    const run = this.page.locator('.view-line > span > span', { hasText: word }).first();
    return run.evaluate((element) => getComputedStyle(element).color);
  }

  /** Tries `attempt` again and again, until it gives true. */
  async until(what: string, attempt: () => Promise<boolean>): Promise<void> {
    for (const start = Date.now(); !(await attempt()); await setTimeout(POLL_MS)) {
      if (Date.now() - start > PATIENCE_MS) {
        throw new Error(`waited in vain until ${what}:\n${await this.page.locator('body').innerText()}`);
      }
    }
  }

  private write(name: string, text: string): void {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  /** Installs the extension, starts code-server, and gives its address. */
  private async startServer(): Promise<string> {
    const program = installed.codeServer();
    const env = {
      ...process.env,
      // Conda's script runs the first `node` on the path, and needs the one beside it.
      PATH: [dirname(program), process.env.PATH].join(delimiter),
      XDG_CONFIG_HOME: join(this.folder, 'config'),
      XDG_DATA_HOME: join(this.folder, 'share'),
      // With no gallery, nothing is looked up.
      EXTENSIONS_GALLERY: '{}',
    };
    const folders = ['--user-data-dir', join(this.folder, 'data'), '--extensions-dir', join(this.folder, 'extensions')];
    execFileSync(program, [...folders, '--install-extension', 'litweb.vsix'], { env });
    const off = ['telemetry', 'update-check', 'workspace-trust', 'proxy'].map((it) => `--disable-${it}`);
    const args = [...folders, ...off, '--auth', 'none', '--bind-addr', '127.0.0.1:0'];
    const server = spawn(program, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    this.server = server;
    return new Promise((resolve, reject) => {
      let output = '';
      server.stderr.on('data', (data) => (output += data));
      server.stdout.on('data', (data) => {
        output += data;
        const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
        if (address) resolve(address[0]);
      });
      server.on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
    });
  }
}
