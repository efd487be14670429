import { isDeepStrictEqual } from 'node:util';
import { parseJson, writeJson } from '../codecs/index.ts';
import { SECRET_KEYS } from '../contracts/request/defaults.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { withoutUrlSecrets } from '../urls/page-url.ts';
import { type CheckedRequest, requestSchema, secretsIn } from '../contracts/request/request.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { TEXT_NOT_STORED } from '../contracts/request/steps.ts';
import type { Store } from '../contracts/store.ts';
import { type Manifest, manifestSchema } from '../contracts/results/stored-run.ts';
import { secretsOfRequest } from '../secrets/find-secrets.ts';
import { createMask } from '../secrets/mask.ts';
import { readStored } from '../store/read-stored.ts';

/** These change how a run goes, not what it finds, so a resumed run may set them anew. */
export const CHANGEABLE_ON_RESUME: string[] = [
  'path',
  'resume',
  'concurrency',
  'retries',
  'timeoutSeconds',
  'requestsPerSecond',
  'cache',
  'sandbox',
  'chromePath',
  'firefoxPath',
  'insecure',
  'wholeSite',
  'localShare',
  'criticalShare',
] satisfies (keyof CheckedRequest)[];

/** The request as it may be stored and shown. */
export function withoutSecrets(request: CheckedRequest): Record<string, unknown> {
  const secretKeys: readonly string[] = SECRET_KEYS;
  const [urls, sitemaps, css] = [request.urls, request.sitemaps, request.css].map((list) =>
    list.map(withoutUrlSecrets),
  );
  const steps = request.steps.map((step) => ({
    ...step,
    text: step.text && TEXT_NOT_STORED,
    goTo: step.goTo && withoutUrlSecrets(step.goTo),
  }));
  const compare = request.compare && withoutUrlSecrets(request.compare);
  const mask = createMask(secretsOfRequest(request));
  const swaps = request.swaps.map((swap) => (mask.isIn(swap.text) ? { ...swap, text: TEXT_NOT_STORED } : swap));
  // The facts of sources and recorded states take megabytes, and have files of their own.
  const entries = Object.entries({ ...request, urls, sitemaps, css, steps, swaps, compare }).filter(
    ([key]) => !secretKeys.includes(key) && key !== 'sourceFacts' && key !== 'packedRecording',
  );
  return parseJson(writeJson(Object.fromEntries(entries))) as Record<string, unknown>;
}

/** Prepares the store for a run. It is emptied, unless the run resumes an earlier attempt at the same request. */
export async function beginRun(store: Store, request: CheckedRequest): Promise<Manifest> {
  const stored = withoutSecrets(request);
  const earlier = request.resume ? await readStored(store, runKeys.manifest, manifestSchema) : undefined;
  // Both requests take the same way, so that only what the user chose can differ.
  const before = earlier ? withoutSecrets(checkInput(requestSchema, earlier.request)) : stored;
  const changed = Object.keys({ ...stored, ...before }).filter(
    (key) => !CHANGEABLE_ON_RESUME.includes(key) && !isDeepStrictEqual(stored[key], before[key]),
  );
  if (changed.length > 0) {
    const cure = 'Repeat its command with --resume, or leave --resume out to start again.';
    throw new CheckCssError('path-unusable', `The run to resume was made with other ${changed.join(', ')}. ${cure}`);
  }
  // In this order, whatever a crash leaves is never taken for a whole run.
  for (const key of [runKeys.report, runKeys.htmlReport]) await store.remove(key);
  if (!earlier) for (const key of [runKeys.manifest, runKeys.folder]) await store.remove(key);
  return writeManifest(store, request, earlier?.startedAt ?? new Date().toISOString());
}

export async function writeManifest(store: Store, request: CheckedRequest, startedAt: string): Promise<Manifest> {
  const manifest: Manifest = {
    formatVersion: FORMAT_VERSION,
    startedAt,
    request: withoutSecrets(request),
    secrets: secretsIn(request),
    workingFolder: request.path === undefined ? undefined : process.cwd(),
  };
  await store.put(runKeys.manifest, writeJson(manifest, { pretty: true }));
  return manifest;
}
