import { configSchema } from '../../contracts/config-schema.ts';
import { checkInput } from '../../contracts/explain.ts';
import { type GateSettings, parseGate } from '../../contracts/gate.ts';
import { type AuditRequest, type CheckedRequest, requestSchema } from '../../contracts/request.ts';
import { readConfigFile } from './config-file.ts';

const PAGE_SOURCES = ['urls', 'urlLists', 'sitemaps'] as const;

/** Lays the command line over a config file. `given` tells the flags that were typed from those that are defaults. */
export function overlay(config: AuditRequest, flags: CheckedRequest, given: string[]): CheckedRequest {
  const namesPages = PAGE_SOURCES.some((key) => flags[key].length > 0);
  const winners: string[] = [...given, ...(namesPages ? PAGE_SOURCES : [])];
  const overridden = Object.keys(flags.headers).map((name) => name.toLowerCase());
  const keptHeaders = Object.entries(config.headers ?? {}).filter(([name]) => !overridden.includes(name.toLowerCase()));
  return checkInput(requestSchema, {
    ...config,
    ...Object.fromEntries(Object.entries(flags).filter(([key]) => winners.includes(key))),
    headers: { ...Object.fromEntries(keptHeaders), ...flags.headers },
    cookies: { ...config.cookies, ...flags.cookies },
  });
}

interface Settings {
  request: CheckedRequest;
  gates: GateSettings;
}

/** A config file's request and gates, with the command line laid over them. */
export async function overConfigFile(file: string, flags: Settings, given: string[]): Promise<Settings> {
  const { failOn: written = [], baseline, ...config } = await readConfigFile(file, configSchema);
  const failOn = given.includes('failOn') ? flags.gates.failOn : written;
  // The file's baseline goes with the gate that it was for.
  const isReplaced = failOn !== written && !failOn.some((text) => parseGate(text)?.kind === 'new-unused');
  return {
    request: overlay(config, flags.request, given),
    gates: { failOn, baseline: flags.gates.baseline ?? (isReplaced ? undefined : baseline) },
  };
}
