import type { z } from 'zod';
import { parseJson } from '../codecs/index.ts';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { explain, listProblems } from '../contracts/input-problems.ts';
import { FORMAT_VERSION, type PageResult } from '../contracts/results/page-result.ts';
import type { Report } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { SourceFacts } from '../contracts/results/source-facts.ts';
import { SOURCE_FACTS_VERSION } from '../contracts/results/source-names.ts';
import type { Store } from '../contracts/store.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import {
  migrateStylesheet,
  resumablePageSchema,
  storedPageSchema,
  storedReportSchema,
  storedStylesheetSchema,
} from './migrations/results.ts';
import { migrateFacts, storedFactsSchema } from './migrations/source-facts.ts';

/** Reads and checks one JSON file of a run. Undefined if there is none. */
export async function readStored<Schema extends z.ZodType>(
  store: Store,
  key: string,
  schema: Schema,
): Promise<z.output<Schema> | undefined> {
  const bytes = await store.get(key);
  if (!bytes) return undefined;
  const damaged = (detail: string): CheckCssError =>
    new CheckCssError('run-unreadable', `The run's ${key} is damaged, so run the audit again. ${detail}`);
  let value: unknown;
  try {
    value = parseJson(bytes);
  } catch (thrown) {
    throw damaged(messageOf(thrown));
  }
  const version: unknown = value instanceof Object ? Reflect.get(value, 'formatVersion') : undefined;
  const latest = key === runKeys.sources ? SOURCE_FACTS_VERSION : FORMAT_VERSION;
  if (typeof version === 'number' && version > latest) {
    const message = `This run has format version ${version}, and this check-css reads up to ${latest}. Upgrade check-css.`;
    throw new CheckCssError('run-too-new', message);
  }
  const checked = schema.safeParse(value);
  if (!checked.success) throw damaged(listProblems(explain(schema, value).slice(0, 3)));
  return checked.data;
}

/** For a file that the run's results refer to, and that must therefore be there. */
export async function readRequired<Schema extends z.ZodType>(
  store: Store,
  key: string,
  schema: Schema,
): Promise<z.output<Schema>> {
  const value = await readStored(store, key, schema);
  if (value !== undefined) return value;
  throw new CheckCssError('run-unreadable', `The run's ${key} is missing, so run the audit again.`);
}

export async function readStylesheet(store: Store, id: string): Promise<Stylesheet> {
  return migrateStylesheet(await readRequired(store, runKeys.stylesheet(id), storedStylesheetSchema));
}

export function readReport(store: Store): Promise<Report | undefined> {
  return readStored(store, runKeys.report, storedReportSchema);
}

export function readPageResult(store: Store, key: string): Promise<PageResult | undefined> {
  return readStored(store, key, storedPageSchema);
}

/** Undefined if the page must be audited again, since its result is missing, damaged or lacks what is merged today. */
export function readResumablePage(store: Store, key: string): Promise<PageResult | undefined> {
  return readStored(store, key, resumablePageSchema).catch(() => undefined);
}

/** Undefined if the run had no sources. */
export async function readSourceFacts(store: Store): Promise<SourceFacts | undefined> {
  const stored = await readStored(store, runKeys.sources, storedFactsSchema);
  return stored && migrateFacts(stored);
}

/** For facts that come with a request, as JSON. */
export function parseSourceFacts(json: Uint8Array): Promise<SourceFacts> {
  return migrateFacts(storedFactsSchema.parse(parseJson(json)));
}
