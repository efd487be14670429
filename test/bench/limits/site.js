// Sites, files and commands for trying limits.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { handler as orchestrate } from '../../../dist/functions/orchestrate.js';
import { siteListener } from '../../support/site.ts';
import { BIN } from '../support/timing.js';

const COMMAND_LIMIT_MS = 120_000;
const scratch = mkdtempSync(path.join(os.tmpdir(), 'check-css-limits-'));

export const cleanUp = () => rmSync(scratch, { recursive: true, force: true });
export const newFolder = () => mkdtempSync(path.join(scratch, 'case-'));

export async function withSite(routes, use) {
  const server = http.createServer(siteListener(routes, [])).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return use(`http://127.0.0.1:${server.address().port}`).finally(() => server.close().closeAllConnections());
}

export const auditRoot = (routes, request) =>
  withSite(routes, (origin) => orchestrate({ urls: [origin], retries: 0, timeoutSeconds: 120, ...request }));

/** The verdict on `.k`, then the codes of the page's error, gaps and warnings. */
export async function outcomeOn(routes, request = { selectors: ['.k'] }) {
  const {
    selectors,
    stylesheets,
    pages: [{ error, gaps, warnings }],
  } = await auditRoot(routes, request);
  const verdicts = [...selectors, ...stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors))];
  const notices = [...(error ? [error] : []), ...gaps, ...warnings];
  return [verdicts.find(({ selector }) => selector === '.k')?.status, ...notices.map(({ code }) => code)]
    .filter(Boolean)
    .join(' ');
}

/** Runs the command in a folder of its own, which holds `file`. */
export async function runCommand(args, { file = '', input = '' } = {}) {
  const cwd = newFolder();
  writeFileSync(path.join(cwd, 'file'), file);
  const options = { cwd, maxBuffer: 2 ** 29, timeout: COMMAND_LIMIT_MS, killSignal: 'SIGKILL' };
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [BIN, ...args], options, (_, stdout, stderr) => {
      rmSync(cwd, { recursive: true });
      resolve({ exit: child.exitCode, stdout, stderr });
    });
    child.stdin.end(input);
  });
}
