import { z } from 'zod';
import { FORMAT_VERSION, type PageResult } from './page-result.ts';
import type { Report } from './report.ts';
import type { CheckedRequest } from '../request/request.ts';
import type { Store } from '../store.ts';
import type { Stylesheet } from './stylesheet.ts';

export const manifestSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  startedAt: z.iso.datetime(),
  /** The request without its secrets. */
  request: z.record(z.string(), z.unknown()),
  /** The names of the settings that were left out as secrets. */
  secrets: z.array(z.string()).default([]),
  /** Where the request's relative paths start from, if the run was kept with `path`. */
  workingFolder: z.string().optional(),
});
export type Manifest = z.infer<typeof manifestSchema>;

/** A stored run, opened for reading. Every report format is a function of it. */
export interface StoredRun extends Pick<Manifest, 'startedAt' | 'secrets' | 'workingFolder'> {
  /** The request without its secrets. */
  request: CheckedRequest;
  report: Report;
  store: Store;
  /** The whole result behind one of the report's pages, if it was stored. */
  pageResult(url: string): Promise<PageResult | undefined>;
  stylesheet(id: string): Promise<Stylesheet>;
}
