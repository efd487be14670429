// What the commands that call a service have in common.
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { type Client, createClient } from '../http/client.ts';
import { forEachConcurrently } from '../collections/concurrently.ts';

const DOWNLOADS_AT_ONCE = 8;

export function clientFor(url: string): Client {
  return createClient({ url, token: process.env.CHECK_CSS_TOKEN, awsRegion: process.env.CHECK_CSS_AWS_REGION });
}

/** The reports come last, so that a download that breaks off is never taken for a whole run. */
export async function downloadRun(client: Client, id: string, store: Store): Promise<void> {
  const keys = await client.files(id);
  const reports = [runKeys.htmlReport, runKeys.report];
  const copy = async (key: string): Promise<void> => store.put(key, await client.file(id, key));
  for (const key of [...reports, runKeys.folder]) await store.remove(key);
  const otherKeys = keys.filter((key) => key.startsWith(runKeys.folder));
  await forEachConcurrently(otherKeys, { concurrency: DOWNLOADS_AT_ONCE }, copy);
  for (const key of reports) if (keys.includes(key)) await copy(key);
}
