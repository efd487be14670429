import { auditUsage } from './audit.ts';
import { diffUsage } from './diff.ts';
import { encodeUsage } from './encode.ts';
import { pruneUsage } from './prune.ts';
import { recordUsage } from './record.ts';
import { doctorUsage, fetchUsage } from './remote.ts';
import { reportUsage } from './report.ts';
import { startUsage, stopUsage } from './service.ts';
import { shellUsage } from './shell.ts';
import type { CommandUsage } from './usage.ts';

/** Every command. Each also has a schema in `option-schemas.ts` and a loader in `lib/cli/main.ts`. */
export const USAGES = {
  audit: auditUsage,
  report: reportUsage,
  diff: diffUsage,
  prune: pruneUsage,
  record: recordUsage,
  start: startUsage,
  stop: stopUsage,
  fetch: fetchUsage,
  doctor: doctorUsage,
  encode: encodeUsage,
  shell: shellUsage,
} satisfies Record<string, CommandUsage>;

export type CommandName = keyof typeof USAGES;

export function isCommandName(word: string | undefined): word is CommandName {
  return word !== undefined && Object.hasOwn(USAGES, word);
}
