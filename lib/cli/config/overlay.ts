import { configSchema } from '../../contracts/request/config-schema.ts';
import { checkInput } from '../../contracts/input-problems.ts';
import { type GateSettings, parseGate } from '../../contracts/request/gate.ts';
import { type AuditRequest, type CheckedRequest, requestSchema } from '../../contracts/request/request.ts';
import { readConfigFile } from './config-file.ts';

const PAGE_SOURCES = ['urls', 'urlLists', 'sitemaps'] as const;

export const namesPages = (request: CheckedRequest): boolean => PAGE_SOURCES.some((key) => request[key].length > 0);

/** Lays the command line over a config file. `explicitKeys` are the flags that were typed, not defaults. */
export function overlay(config: AuditRequest, flags: CheckedRequest, explicitKeys: string[]): CheckedRequest {
  const overridingKeys: string[] = [...explicitKeys, ...(namesPages(flags) ? PAGE_SOURCES : [])];
  const overridden = Object.keys(flags.headers).map((name) => name.toLowerCase());
  const keptHeaders = Object.entries(config.headers ?? {}).filter(([name]) => !overridden.includes(name.toLowerCase()));
  return checkInput(requestSchema, {
    ...config,
    ...Object.fromEntries(Object.entries(flags).filter(([key]) => overridingKeys.includes(key))),
    headers: { ...Object.fromEntries(keptHeaders), ...flags.headers },
    cookies: { ...config.cookies, ...flags.cookies },
  });
}

export interface Settings {
  request: CheckedRequest;
  gates: GateSettings;
}

/** A config file's request and gates, with the command line laid over them. */
export async function applyConfigFile(file: string, flags: Settings, explicitKeys: string[]): Promise<Settings> {
  const {
    failOn: fileGates = [],
    allowUntested = false,
    baseline,
    ...config
  } = await readConfigFile(file, configSchema);
  const failOn = explicitKeys.includes('failOn') ? flags.gates.failOn : fileGates;
  // If --fail-on replaces the file's new-unused gate, the file's baseline is dropped with it.
  const isReplaced = failOn !== fileGates && !failOn.some((text) => parseGate(text)?.kind === 'new-unused');
  return {
    request: overlay(config, flags.request, explicitKeys),
    gates: {
      failOn,
      allowUntested: explicitKeys.includes('allowUntested') ? flags.gates.allowUntested : allowUntested,
      baseline: flags.gates.baseline ?? (isReplaced ? undefined : baseline),
    },
  };
}
