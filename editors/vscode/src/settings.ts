// How to start the server, by the user's settings.

import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';

export interface Settings {
  command: string;
  args: string[];
  options: { cwd: string | undefined; env: NodeJS.ProcessEnv };
  initializationOptions: object;
}

interface Litweb {
  path: string;
  arguments: string[];
  webs: object[];
  rustAnalyzerPath: string;
}

/** The settings that rust-analyzer's extension applies itself. Its server reads the others. */
interface RustAnalyzer {
  server?: { path?: string | null; extraEnv?: NodeJS.ProcessEnv | null };
}

export function readSettings(): Settings {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const litweb = section<Litweb>('litweb', root);
  const rustAnalyzer = section<RustAnalyzer>('rust-analyzer', root);
  const env = { ...process.env, ...rustAnalyzer.server?.extraEnv };
  env.LITWEB_RUST_ANALYZER =
    litweb.rustAnalyzerPath || env.LITWEB_RUST_ANALYZER || rustAnalyzer.server?.path || bundledServer();
  return {
    command: litweb.path || 'litweb',
    args: ['lsp', ...litweb.arguments],
    options: { cwd: root, env },
    initializationOptions: { webs: litweb.webs, 'rust-analyzer': rustAnalyzer },
  };
}

/** All the settings whose names begin with `name`, as a nested object. */
function section<T>(name: string, root: string | undefined): T {
  const json = JSON.stringify(vscode.workspace.getConfiguration().get(name) ?? {});
  return JSON.parse(json, (_, value: unknown) => (typeof value === 'string' ? expand(value, root) : value));
}

/** Replaces `~/`, `${userHome}`, `${workspaceFolder}` and `${env:NAME}`, as rust-analyzer's extension does. */
function expand(text: string, root: string | undefined): string {
  return text
    .replace(/^~(?=[/\\])|\$\{userHome\}/g, () => homedir())
    .replace(/\$\{workspaceFolder\}/g, (variable) => root ?? variable)
    .replace(/\$\{env:(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
}

function bundledServer(): string | undefined {
  const folder = vscode.extensions.getExtension('rust-lang.rust-analyzer')?.extensionPath;
  const name = process.platform === 'win32' ? 'rust-analyzer.exe' : 'rust-analyzer';
  const path = folder && join(folder, 'server', name);
  return path && existsSync(path) ? path : undefined;
}
