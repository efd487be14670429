import { existsSync } from 'node:fs';
import { configSchema } from '../../contracts/request/config-schema.ts';
import { SECRET_KEYS } from '../../contracts/request/defaults.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { checkInput } from '../../contracts/input-problems.ts';
import { type CheckedRequest, requestSchema, secretsIn } from '../../contracts/request/request.ts';
import { TEXT_NOT_STORED } from '../../contracts/request/steps.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { withoutUrlSecrets } from '../../urls/page-url.ts';
import { isMaskedUrl } from '../../urls/url-tokens.ts';
import { readConfigFile } from './config-file.ts';
import { overlay } from './overlay.ts';
import { withPathsFrom } from './paths.ts';

/** The settings taken from a config file: those that a run does not store, and those of this machine. */
const FROM_CONFIG: string[] = [...SECRET_KEYS, 'steps', 'chromePath', 'sandbox'];
/** Secret settings that only route a connection. The pages may be reachable without them. */
const OPTIONAL_SECRETS: string[] = ['proxy', 'connect', 'webdriver'];

/** Puts the URLs of a config file in place of those that the run has masked. */
function withTokensFrom(
  config: Partial<Record<'urls' | 'sitemaps' | 'css', string[]>>,
  stored: CheckedRequest,
): CheckedRequest {
  const restored = (key: keyof typeof config): string[] => {
    const given = [...(config[key] ?? [])];
    return stored[key].map((url) => {
      const index = isMaskedUrl(url) ? given.findIndex((each) => withoutUrlSecrets(each) === url) : -1;
      return index < 0 ? url : given.splice(index, 1).join('');
    });
  };
  return { ...stored, urls: restored('urls'), sitemaps: restored('sitemaps'), css: restored('css') };
}

/** Rebuilds a stored run's request so that its pages can be loaded again, with secrets from a config file and flags. */
export async function restoreRequest(
  { request: stored, workingFolder, secrets }: StoredRun,
  configFile: string | undefined,
  flags: Partial<CheckedRequest>,
  explicitKeys: string[],
): Promise<CheckedRequest> {
  const config = configFile === undefined ? {} : await readConfigFile(configFile, configSchema);
  const base = {
    ...withPathsFrom(
      workingFolder && existsSync(workingFolder) ? workingFolder : process.cwd(),
      withTokensFrom(config, stored),
    ),
    ...Object.fromEntries(Object.entries(config).filter(([key]) => FROM_CONFIG.includes(key))),
    webdriver: undefined,
  };
  const request = overlay(base, checkInput(requestSchema, flags), explicitKeys);
  refuseMissingSecrets(request, secrets, 'Give them again, with --config or flags, or pass --no-verify.');
  return request;
}

/** `secrets` are the names of the secret settings that the stored run had. */
export function refuseMissingSecrets(request: CheckedRequest, secrets: string[], cure: string): void {
  const present = secretsIn(request);
  const missing = secrets.filter((key) => !present.includes(key) && !OPTIONAL_SECRETS.includes(key));
  if (request.steps.some(({ text }) => text === TEXT_NOT_STORED)) missing.push('steps that type');
  if (request.swaps.some(({ text }) => text === TEXT_NOT_STORED)) missing.push('a --swap whose CSS holds one');
  const visited = request.steps.flatMap(({ goTo }) => goTo ?? []);
  const masked = [...request.urls, ...request.sitemaps, ...request.css, ...visited, request.compare ?? ''].find(
    isMaskedUrl,
  );
  if (masked) missing.push(`the token of ${masked}`);
  if (missing.length === 0) return;
  throw new CheckCssError(
    'invalid-request',
    `The audit had secrets that a run does not keep: ${missing.join(', ')}. ${cure}`,
  );
}
