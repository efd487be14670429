// The authorities that our own requests trust: Node's, the system's, and on Linux those that Chrome has been given.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import tls from 'node:tls';
import { promisify } from 'node:util';

const CERTUTIL_LIMIT_MS = 10_000;
/** A row of `certutil -L`, such as `Company CA   CT,C,C`. Before the first comma, C or P means trusted for servers. */
const TRUSTED_ROW = /^(\S.*?) +\w*[CP]\w*,\w*,\w* *$/gm;

let context: Promise<tls.SecureContext> | undefined;

async function nodeCertificates(): Promise<string[]> {
  const extraFile = process.env.NODE_EXTRA_CA_CERTS;
  return extraFile ? [await readFile(extraFile, 'utf8')] : [];
}

async function systemCertificates(): Promise<string[]> {
  // Node has this from 22.15 on.
  if (typeof tls.getCACertificates === 'function') return tls.getCACertificates('system');
  return (await import('system-ca')).systemCertsAsync();
}

/** On Linux, Chrome reads the user's NSS database in place of the system's store. */
async function chromeCertificates(): Promise<string[]> {
  if (process.platform !== 'linux') return [];
  const dataFolder = process.env.XDG_DATA_HOME || path.join(os.homedir(), '.local/share');
  const database = [path.join(os.homedir(), '.pki/nssdb'), path.join(dataFolder, 'pki/nssdb')].find(existsSync);
  if (!database) return [];
  const list = async (...args: string[]): Promise<string> =>
    (await promisify(execFile)('certutil', ['-L', '-d', `sql:${database}`, ...args], { timeout: CERTUTIL_LIMIT_MS }))
      .stdout;
  const rows = [...(await list()).matchAll(TRUSTED_ROW)];
  return Promise.all(rows.map(([, nickname = '']) => list('-a', '-n', nickname)));
}

async function createContext(): Promise<tls.SecureContext> {
  // A store that cannot be read adds nothing. A site that needed it fails with `tls-failed`, which names the cure.
  const stores = await Promise.allSettled([nodeCertificates(), systemCertificates(), chromeCertificates()]);
  const added = stores.flatMap((store) => (store.status === 'fulfilled' ? store.value : []));
  return tls.createSecureContext({ ca: [...new Set([...tls.rootCertificates, ...added])] });
}

/** Reads the stores once, when the first secure connection is made. */
export function trustedContext(): Promise<tls.SecureContext> {
  return (context ??= createContext());
}
