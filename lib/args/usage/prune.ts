import { ACCESS_OPTIONS } from './access-options.ts';
import { BROWSER_OPTIONS } from './browser-options.ts';
import { type CommandUsage, parseNumber } from './usage.ts';
import { WHOLE_SITE_OPTION } from './report-options.ts';

export const pruneUsage: CommandUsage = {
  synopsis: 'DIR [--out DIR] [--patch FILE] [options]',
  description: "Delete a stored run's unused CSS from its stylesheets or their sources, and check the result",
  argumentCount: [1, 1],
  options: {
    Options: [
      {
        flag: 'out',
        letter: 'o',
        key: 'out',
        value: 'DIR',
        help: 'write the stylesheets here. No file is overwritten',
      },
      {
        flag: 'patch',
        key: 'patch',
        value: 'FILE',
        help: 'write a patch for your Sass, Less and CSS files, for git apply',
      },
      {
        flag: 'drop',
        key: 'drop',
        value: 'WHAT',
        repeatable: true,
        help: 'also remove definitions (unused keyframes, fonts and custom properties) or guesses (probably unused rules)',
      },
      WHOLE_SITE_OPTION,
      { flag: 'no-verify', key: 'verify', help: 'do not load the pages again to compare their styles' },
      { flag: 'force', key: 'force', help: 'prune an incomplete or outdated run, which may remove CSS in use' },
    ],
    'Loading the pages again (a run keeps no secrets)': [
      {
        flag: 'config',
        key: 'config',
        value: 'FILE',
        help: "the audit's config file, for its login, secrets and steps",
      },
      ...ACCESS_OPTIONS.filter(({ key }) => !['userAgent', 'insecure'].includes(key)),
      ...BROWSER_OPTIONS.filter(({ key }) => ['timeoutSeconds', 'chromePath', 'sandbox', 'connect'].includes(key)),
      {
        flag: 'concurrency',
        key: 'concurrency',
        value: 'N',
        parse: parseNumber,
        help: "pages at once (default: the audit's)",
      },
    ],
  },
  examples: [
    'check-css dist -p run && check-css prune run --out pruned',
    'check-css prune run --patch dead.patch && git apply dead.patch',
    'check-css prune run --out pruned --drop definitions',
    'check-css prune run --out pruned --config site.json',
  ],
};
