// `--resume -p DIR` without any page: the rest of the request comes from the stored run.
import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { SECRET_KEYS } from '../../contracts/request/defaults.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { checkInput } from '../../contracts/input-problems.ts';
import type { GateSettings } from '../../contracts/request/gate.ts';
import { type CheckedRequest, requestSchema } from '../../contracts/request/request.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { type Manifest, manifestSchema } from '../../contracts/results/stored-run.ts';
import { folderStore } from '../../store/folder-store.ts';
import { CHANGEABLE_ON_RESUME } from '../../run/manifest.ts';
import { isSameFolder, nextRunFolder } from '../../run/next-run.ts';
import { readStored } from '../../store/read-stored.ts';
import { type Settings, namesPages } from './overlay.ts';
import { withPathsFrom } from './paths.ts';
import { refuseMissingSecrets } from './restore-request.ts';

const NOT_FROM_THE_RUN: string[] = [...SECRET_KEYS, 'steps', ...CHANGEABLE_ON_RESUME];

/** The folder's latest run. One that waits to replace the folder's baseline must go through its gate again. */
async function manifestToResume(folder: string, { baseline }: GateSettings): Promise<Manifest | undefined> {
  const [own, next] = await Promise.all(
    [folder, nextRunFolder(folder)].map((each) => readStored(folderStore(each), runKeys.manifest, manifestSchema)),
  );
  if (!next || (baseline !== undefined && isSameFolder(folder, baseline))) return next ?? own;
  const message = `The latest run in ${folder} is to replace the baseline there. Resume it with --baseline ${folder} and its --fail-on.`;
  throw new CheckCssError('invalid-request', message);
}

/**
 * Lays the typed flags, and a config file's secrets and changeable settings, over the stored request. It also moves to
 * the folder that the run was started in, since the stored paths and those in the results are relative to it.
 */
export async function resumeSettings(
  { request, gates }: Settings,
  flags: CheckedRequest,
  explicitKeys: string[],
): Promise<Settings> {
  if (request.path === undefined || namesPages(flags)) return { request, gates };
  const manifest = await manifestToResume(request.path, gates);
  if (!manifest) {
    if (namesPages(request) || request.recordings.length > 0) return { request, gates };
    throw new CheckCssError('run-unreadable', `${request.path} holds no run to resume. Name the pages to start one.`);
  }
  const defaults: Record<string, unknown> = requestSchema.parse({});
  const isSetNow = ([key, value]: [string, unknown]): boolean =>
    explicitKeys.includes(key) || (NOT_FROM_THE_RUN.includes(key) && !isDeepStrictEqual(value, defaults[key]));
  const { workingFolder = process.cwd() } = manifest;
  const moves = workingFolder !== process.cwd() && existsSync(workingFolder);
  const fromHere = <Values extends object>(settings: Values): Values =>
    moves ? (withPathsFrom(process.cwd(), settings) as Values) : settings;

  const setNow = fromHere(Object.fromEntries(Object.entries(request).filter(isSetNow)));
  const resumed = { request: checkInput(requestSchema, { ...manifest.request, ...setNow }), gates: fromHere(gates) };
  refuseMissingSecrets(resumed.request, manifest.secrets, 'Give them again, with --config or flags.');
  if (moves) process.chdir(workingFolder);
  return resumed;
}
