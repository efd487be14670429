import { isDeepStrictEqual } from 'node:util';
import { readStorageState } from '../browser/steps/login.ts';
import type { Progress } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { checkInput, quoted } from '../contracts/explain.ts';
import { type NetworkRequest, networkRequestSchema } from '../contracts/network-request.ts';
import type { Report } from '../contracts/report.ts';
import { type AuditRequest, type CheckedRequest, requestSchema } from '../contracts/request.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { readNamedTargets } from '../discover/named-targets.ts';
import { type Client, createClient } from '../http/client.ts';
import { openRunFolder } from '../run/run-folder.ts';

const DOWNLOADS_AT_ONCE = 8;

function refuseLocal(what: string): never {
  throw new CheckCssError('invalid-request', `${what} is on this machine, where a service cannot read it. Name URLs.`);
}

/** Lists and the storage state are read here. Defaults are left out, so that a service of an older release understands the rest. */
async function toNetworkRequest(request: CheckedRequest): Promise<NetworkRequest> {
  const { direct, listed, sitemaps } = await readNamedTargets(request, {});
  const { path: _path, urlLists: _lists, urlColumn: _column, ...remoteSettings } = request;
  const settings = { ...remoteSettings, storageState: await readStorageState(request, {}) };
  const defaults: Record<string, unknown> = requestSchema.parse({});
  const sent = {
    ...Object.fromEntries(Object.entries(settings).filter(([key, value]) => !isDeepStrictEqual(value, defaults[key]))),
    urls: [...direct, ...listed].map((target) =>
      target.kind === 'url' ? target.url.href : refuseLocal(quoted(target.path)),
    ),
    sitemaps: sitemaps.map((source) => (source instanceof URL ? source.href : refuseLocal(quoted(source)))),
  };
  checkInput(networkRequestSchema, sent);
  return sent;
}

/** The reports come last, so that a download that breaks off is never taken for a whole run. */
async function download(client: Client, id: string, store: Store): Promise<void> {
  const keys = await client.files(id);
  const reports = [runKeys.htmlReport, runKeys.report];
  const copy = async (key: string): Promise<void> => store.put(key, await client.file(id, key));
  for (const key of [...reports, runKeys.folder]) await store.remove(key);
  const remainingKeys = keys.filter((key) => key.startsWith(runKeys.folder)).values();
  const work = async (): Promise<void> => {
    for (const key of remainingKeys) await copy(key);
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
  for (const key of reports) if (keys.includes(key)) await copy(key);
}

/** Runs the audit on a service. Like `orchestrate`, it fills `path`, and returns a report even if stopped. */
export async function auditRemotely(
  url: string,
  unchecked: AuditRequest,
  { signal, onProgress }: { signal: AbortSignal; onProgress: (progress: Progress) => void },
): Promise<Report> {
  const client = createClient({ url, token: process.env.CHECK_CSS_TOKEN, awsRegion: process.env.CHECK_CSS_AWS_REGION });
  const request = checkInput(requestSchema, unchecked);
  const sent = await toNetworkRequest(request);
  const folder = request.path === undefined ? undefined : await openRunFolder(request.path);
  try {
    const { id } = await client.start({ ...sent, ...(!folder && { screenshots: false }) }, { signal });
    const audit = await client
      .wait(id, { signal, onProgress: ({ progress }) => onProgress(progress) })
      .catch((thrown: unknown) => (signal.aborted ? client.cancel(id) : Promise.reject(thrown)));
    if (audit.complete === undefined)
      throw new CheckCssError('cancelled', 'The audit was cancelled, and left no report.');
    if (folder) await download(client, id, folder.store);
    return await client.report(id);
  } finally {
    folder?.release();
  }
}
