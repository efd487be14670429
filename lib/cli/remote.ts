import { isDeepStrictEqual } from 'node:util';
import { readStorageState } from '../browser/steps/login.ts';
import type { Progress } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { checkInput, quoted } from '../contracts/input-problems.ts';
import { type NetworkRequest, networkRequestSchema } from '../contracts/request/network-request.ts';
import type { Report } from '../contracts/results/report.ts';
import { type AuditRequest, type CheckedRequest, requestSchema } from '../contracts/request/request.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { readNamedTargets } from '../discover/named-targets.ts';
import { readComparedTarget } from '../discover/other-side.ts';
import { readSources, type SourceReading } from '../run/read-sources.ts';
import { packRecording } from '../run/packed-recording.ts';
import { openRecording } from '../run/recording.ts';
import { openRunFolder } from '../run/run-folder.ts';
import { packSourceFacts } from '../run/source-facts.ts';
import { clientFor, downloadRun } from './service-client.ts';

function refuseLocal(what: string): never {
  throw new CheckCssError('invalid-request', `${what} is on this machine, where a service cannot read it. Name URLs.`);
}

/**
 * Lists, sources, recordings and the storage state are read here. Defaults are left out, so that a service of an older release
 * understands the rest.
 */
async function toNetworkRequest(request: CheckedRequest, reading: SourceReading): Promise<NetworkRequest> {
  const { direct, listed, sitemaps } = await readNamedTargets(request, {});
  const {
    path: _path,
    urlLists: _lists,
    urlColumn: _column,
    cache: _cache,
    sources,
    recordings: _recordings,
    ...remoteSettings
  } = request;
  const recording = await openRecording({ ...request, resume: false });
  const settings = {
    ...remoteSettings,
    storageState: await readStorageState(request, {}),
    ...(recording && { packedRecording: await packRecording(recording) }),
    ...(sources.length > 0 && { sourceFacts: await packSourceFacts(await readSources(request, reading)) }),
  };
  const compared = request.compare === undefined ? undefined : readComparedTarget(request.compare, {});
  const defaults: Record<string, unknown> = requestSchema.parse({});
  const sent = {
    ...Object.fromEntries(Object.entries(settings).filter(([key, value]) => !isDeepStrictEqual(value, defaults[key]))),
    urls: [...direct, ...listed].map((target) =>
      target.kind === 'url' ? target.url.href : refuseLocal(quoted(target.path)),
    ),
    ...(compared && { compare: compared.kind === 'url' ? compared.url.href : refuseLocal(quoted(compared.path)) }),
    sitemaps: sitemaps.map((source) => (source instanceof URL ? source.href : refuseLocal(quoted(source)))),
  };
  checkInput(networkRequestSchema, sent);
  return sent;
}

/** Runs the audit on a service. Like `orchestrate`, it fills `path`, and returns a report even if stopped. */
export async function auditRemotely(
  url: string,
  unchecked: AuditRequest,
  {
    signal,
    onProgress,
    onEvent,
  }: { signal: AbortSignal; onProgress: (progress: Progress) => void; onEvent?: (event: RunEvent) => void },
): Promise<Report> {
  const client = clientFor(url);
  const request = checkInput(requestSchema, unchecked);
  const sent = await toNetworkRequest(request, {
    signal,
    onProgress: (progress) => onEvent?.({ type: 'sources', progress }),
  });
  const folder = request.path === undefined ? undefined : await openRunFolder(request.path);
  try {
    const { id } = await client
      .start({ ...sent, ...(!folder && { screenshots: false }) }, { signal })
      .catch((thrown: unknown) => {
        if (!signal.aborted) throw thrown;
        throw new CheckCssError(
          'cancelled',
          'Stopped before the service answered, so the audit may have started there.',
        );
      });
    const audit = await client
      .wait(id, { signal, onProgress: ({ progress }) => onProgress(progress) })
      .catch((thrown: unknown) => (signal.aborted ? client.cancel(id) : Promise.reject(thrown)));
    if (audit.complete === undefined)
      throw new CheckCssError('cancelled', 'The audit was cancelled, and left no report.');
    if (folder) await downloadRun(client, id, folder.store);
    return await client.report(id);
  } finally {
    folder?.release();
  }
}
