// The client: starts `litweb lsp`, and starts it again when its settings change.

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';

import { readSettings, type Settings } from './settings';

const WEBS = ['web', 'web-change'].flatMap((language) =>
  ['file', 'untitled'].map((scheme) => ({ language, scheme })),
);

let client: lsp.LanguageClient | undefined;
/** The last start or stop. Each waits for the one before, so that only one server ever runs. */
let pending: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const outputChannel = vscode.window.createOutputChannel('litweb', { log: true });
  const restart = () => {
    pending = pending.then(stop).then(() => start(outputChannel));
    pending = pending.catch((error: unknown) => outputChannel.error(String(error)));
    return pending;
  };
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand('litweb.restart', restart),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (['litweb', 'rust-analyzer'].some((it) => event.affectsConfiguration(it))) void restart();
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return pending.then(stop);
}

async function start(outputChannel: vscode.LogOutputChannel): Promise<void> {
  const settings = readSettings();
  const { command, args, options, initializationOptions } = settings;
  try {
    await promisify(execFile)(command, ['--version'], options);
  } catch (error) {
    void reportMissing(settings, error as NodeJS.ErrnoException);
    return;
  }
  client = new lsp.LanguageClient(
    'litweb',
    { command, args, options },
    { documentSelector: WEBS, initializationOptions, outputChannel },
  );
  const started = client;
  // The client starts a server that has crashed again, and forgets what was registered.
  started.onDidChangeState(({ newState }) => {
    if (newState === lsp.State.Running) void started.start().then(() => attachToRust(started));
  });
  await started.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

/**
 * Shows the server the text of `.rs` files, and asks it there about the names that a web defines.
 * To list Rust in the client's own selector would register every feature, and so give those files
 * a second formatter and a second source of colours.
 */
function attachToRust(client: lsp.LanguageClient): void {
  const documentSelector = [{ language: 'rust', scheme: 'file' }];
  const rust = <T>(options: T) => ({ id: 'rust', registerOptions: { documentSelector, ...options } });
  const syncKind = lsp.TextDocumentSyncKind.Incremental;
  client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(rust({}));
  client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(rust({ syncKind }));
  client.getFeature(lsp.DidSaveTextDocumentNotification.method).register(rust({}));
  client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(rust({}));
  client.getFeature(lsp.DefinitionRequest.method).register(rust({}));
  client.getFeature(lsp.ReferencesRequest.method).register(rust({}));
  client.getFeature(lsp.RenameRequest.method).register(rust({ prepareProvider: true }));
}

async function reportMissing({ command }: Settings, error: NodeJS.ErrnoException): Promise<void> {
  const problem = error.code === 'ENOENT' ? 'was not found' : `does not run (${error.message.trim()})`;
  const message =
    `The command "${command}" ${problem}, so webs get only colours. ` +
    'Install litweb with "cargo install", or give its path in the setting litweb.path.';
  if (await vscode.window.showErrorMessage(message, 'Open Settings')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'litweb.path');
  }
}
