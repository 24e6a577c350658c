// The programs that the tests need.

import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const codeServer = () => find(process.env.LITWEB_CODE_SERVER ?? 'code-server');
export const chromium = () => find(process.env.LITWEB_CHROMIUM ?? 'chromium');
export const litweb = () => find(process.env.LITWEB ?? 'litweb');

/** The folder of code-server's own files, as conda lays it out, or else as code-server's makers do. */
export function codeServerFolder(): string {
  const prefix = join(realpathSync(codeServer()), '../..');
  const shared = join(prefix, 'share/code-server');
  return existsSync(shared) ? shared : prefix;
}

function find(program: string): string {
  const path = (process.env.PATH ?? '').split(delimiter).map((it) => resolve(it, program)).find(existsSync);
  if (path === undefined) throw new Error(`${program} is not installed`);
  return path;
}
