import { ACCESS_OPTIONS } from './access-options.ts';
import { type CommandUsage, parseNumber } from './usage.ts';

export const recordUsage: CommandUsage = {
  synopsis: 'URL --out DIR [options] [-- COMMAND...]',
  description: 'Record the states that tests or people reach, through a proxy',
  argumentCount: [1, Infinity],
  options: {
    Options: [
      { flag: 'out', letter: 'o', key: 'out', value: 'DIR', help: 'add the states to this folder, for --recording' },
      {
        flag: 'port',
        letter: 'p',
        key: 'port',
        value: 'PORT',
        parse: parseNumber,
        help: "the proxy's port (default: a free one); COMMAND gets the address in CHECK_CSS_URL",
      },
      ...ACCESS_OPTIONS.filter(({ key }) => key === 'proxy' || key === 'insecure'),
    ],
  },
  examples: [
    'check-css record localhost:3000 --out recording',
    'check-css record localhost:3000 --out recording -- npm run e2e',
  ],
};
