import { ALL_OPTION, FORMAT_OPTION, GATE_OPTIONS, WHOLE_SITE_OPTION } from './report-options.ts';
import type { CommandUsage } from './usage.ts';

export const reportUsage: CommandUsage = {
  synopsis: 'DIR [options]',
  description: 'Print a stored run again, with no browser',
  argumentCount: [1, 1],
  options: {
    Options: [
      {
        flag: 'selector',
        letter: 's',
        key: 'selectors',
        value: 'SEL',
        repeatable: true,
        help: 'all that the run knows of this class, selector or --custom-property',
      },
      FORMAT_OPTION,
      ALL_OPTION,
      WHOLE_SITE_OPTION,
    ],
    Gates: GATE_OPTIONS,
  },
  examples: [
    'check-css report out -s .btn',
    'check-css report out --selector=--brand',
    'check-css report out -f csv > selectors.csv',
    'check-css report out --fail-on new-unused --baseline main',
  ],
};
