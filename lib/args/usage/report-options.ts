import { FORMATS } from '../../contracts/request/defaults.ts';
import type { OptionUsage } from './usage.ts';

export const FORMAT_OPTION: OptionUsage = {
  flag: 'format',
  letter: 'f',
  key: 'format',
  value: 'NAME',
  help: `${FORMATS.join(', ')} (default: text)`,
};

export const ALL_OPTION: OptionUsage = {
  flag: 'all',
  key: 'all',
  help: 'list every page, unused rule and source file',
};

export const WHOLE_SITE_OPTION: OptionUsage = {
  flag: 'whole-site',
  key: 'wholeSite',
  help: 'nothing but the audited pages and sources uses these stylesheets',
};

export const GATE_OPTIONS: OptionUsage[] = [
  {
    flag: 'fail-on',
    key: 'failOn',
    value: 'RULE',
    repeatable: true,
    help: "exit 1 on unused, new-unused, match, no-match, change, or a budget: 'unused-bytes>20kb'",
  },
  {
    flag: 'allow-untested',
    key: 'allowUntested',
    help: '--fail-on change passes although an edit could not be tried',
  },
  {
    flag: 'baseline',
    key: 'baseline',
    value: 'DIR',
    help: 'the earlier run that new-unused, sarif and github compare with',
  },
];
