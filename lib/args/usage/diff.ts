import { DIFF_FORMATS } from '../../contracts/request/defaults.ts';
import { FORMAT_OPTION } from './report-options.ts';
import type { CommandUsage } from './usage.ts';

export const diffUsage: CommandUsage = {
  synopsis: 'OLD NEW [options]',
  description: 'List what changed between two stored runs',
  argumentCount: [2, 2],
  options: { Options: [{ ...FORMAT_OPTION, help: `${DIFF_FORMATS.join(', ')} (default: text)` }] },
  examples: ['check-css diff last-week today', 'check-css diff main branch -f markdown > comment.md'],
};
