import { ACCESS_OPTIONS } from './access-options.ts';
import { BROWSER_OPTIONS } from './browser-options.ts';
import type { CommandUsage } from './usage.ts';
import { WHOLE_SITE_OPTION } from './report-options.ts';

export const SHOTS_PATH = 'check-css-shots';

export const shellUsage: CommandUsage = {
  synopsis: '[options] [url | file | folder]...',
  description: 'Explore with pages kept open, so that each answer is instant',
  argumentCount: [0, Infinity],
  options: {
    Options: [
      { flag: 'path', letter: 'p', key: 'path', value: 'DIR', help: `where shot saves (default: ${SHOTS_PATH})` },
      {
        flag: 'config',
        key: 'config',
        value: 'FILE',
        help: "an audit's config file, for its login, secrets and steps",
      },
      WHOLE_SITE_OPTION,
    ],
    Browsers: BROWSER_OPTIONS,
    'Authentication and network': ACCESS_OPTIONS,
  },
  examples: ['check-css shell https://example.com', "printf 'open dist\\ncount .btn\\nunused\\n' | check-css shell"],
};
