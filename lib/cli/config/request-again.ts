import { existsSync } from 'node:fs';
import { configSchema } from '../../contracts/config-schema.ts';
import { SECRET_KEYS } from '../../contracts/defaults.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { checkInput } from '../../contracts/explain.ts';
import { type CheckedRequest, requestSchema, secretsIn } from '../../contracts/request.ts';
import { TEXT_NOT_STORED } from '../../contracts/steps.ts';
import type { StoredRun } from '../../contracts/stored-run.ts';
import { readConfigFile } from './config-file.ts';
import { overlay } from './overlay.ts';
import { withPathsFrom } from './paths.ts';

/** A config file gives what a run does not keep, and what belongs to this machine. The rest is the run's. */
const FROM_CONFIG: string[] = [...SECRET_KEYS, 'steps', 'chromePath', 'sandbox'];
/** These are ways to reach a page, which may be there without them. */
const ROUTES: string[] = ['proxy', 'connect', 'webdriver'];

/** The request of a stored run, fit to load its pages again: with its secrets from a config file and flags. */
export async function requestAgain(
  { request: stored, workingFolder, secrets }: StoredRun,
  configFile: string | undefined,
  flags: Partial<CheckedRequest>,
  given: string[],
): Promise<CheckedRequest> {
  const config = configFile === undefined ? {} : await readConfigFile(configFile, configSchema);
  const base = {
    ...withPathsFrom(workingFolder && existsSync(workingFolder) ? workingFolder : process.cwd(), stored),
    ...Object.fromEntries(Object.entries(config).filter(([key]) => FROM_CONFIG.includes(key))),
    webdriver: undefined,
  };
  const request = overlay(base, checkInput(requestSchema, flags), given);
  const present = secretsIn(request);
  const missing = secrets.filter((key) => !present.includes(key) && !ROUTES.includes(key));
  if (request.steps.some(({ text }) => text === TEXT_NOT_STORED)) missing.push('steps that type');
  if (missing.length === 0) return request;
  const cure = 'Give them again, with --config or flags, or pass --no-verify.';
  throw new CheckCssError(
    'invalid-request',
    `The audit had secrets that a run does not keep: ${missing.join(', ')}. ${cure}`,
  );
}
