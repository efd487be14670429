import { createHash, randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { seal, unseal } from '../secrets/cipher.ts';
import { ensurePrivateFolder } from './private-folder.ts';
import { stateFolder } from './state-folder.ts';

async function readOrMakeKeyFile(): Promise<string> {
  try {
    const folder = stateFolder();
    await ensurePrivateFolder(folder);
    const file = path.join(folder, 'seal.key');
    await writeFile(file, randomBytes(32).toString('hex'), { flag: 'wx', mode: 0o600, flush: true }).catch(
      (thrown: unknown) => (systemCodeOf(thrown) === 'EEXIST' ? undefined : Promise.reject(thrown)),
    );
    const text = await readFile(file, 'utf8');
    // A full disk can leave the file empty, and anyone could guess that key.
    if (text === '') throw new Error(`${file} is empty: remove it`);
    return text;
  } catch (thrown) {
    throw new CheckCssError('path-unusable', `No key can be kept (${messageOf(thrown)}). Set CHECK_CSS_SEAL_KEY.`);
  }
}

/** The key is kept away from the data folder, so that a copy of that folder gives no secret away. */
export async function loadEncryptionKey(): Promise<Buffer> {
  const text = process.env.CHECK_CSS_SEAL_KEY || (await readOrMakeKeyFile());
  return createHash('sha256').update(text).digest();
}

export function encrypt(text: string, key: Buffer): string {
  return seal(Buffer.from(text), key).toString('base64');
}

export function decrypt(sealed: string, key: Buffer): string {
  try {
    return unseal(Buffer.from(sealed, 'base64'), key).toString();
  } catch {
    throw new CheckCssError('secrets-lost', "The key to this audit's secrets has changed. Send the request again.");
  }
}
