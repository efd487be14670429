import { SERVICE_DEFAULTS } from '../../contracts/request/defaults.ts';
import { BROWSER_OPTIONS } from './browser-options.ts';
import { type CommandUsage, type OptionUsage, parseNumber } from './usage.ts';

const PORT_OPTION: OptionUsage = {
  flag: 'port',
  letter: 'p',
  key: 'port',
  value: 'PORT',
  parse: parseNumber,
  help: `the service's port (default: ${SERVICE_DEFAULTS.port})`,
};

export const startUsage: CommandUsage = {
  synopsis: '[options]',
  description: 'Serve audits over HTTP, and run schedules',
  argumentCount: [0, 0],
  options: {
    Options: [
      PORT_OPTION,
      {
        flag: 'host',
        key: 'host',
        value: 'ADDRESS',
        help: `what to bind; all but loopback need CHECK_CSS_TOKEN (default: ${SERVICE_DEFAULTS.host})`,
      },
      { flag: 'data', key: 'data', value: 'DIR', help: `keep the audits here (default: ${SERVICE_DEFAULTS.data})` },
      {
        flag: 'allow-host',
        key: 'allowHosts',
        value: 'HOST[:PORT]',
        repeatable: true,
        help: 'let audits reach this loopback or private host',
      },
      { flag: 'config', key: 'config', value: 'FILE', help: 'a file with schedules' },
    ],
    Limits: [
      {
        flag: 'concurrency',
        key: 'concurrency',
        value: 'N',
        parse: parseNumber,
        help: `pages at once, for all audits together (default: ${SERVICE_DEFAULTS.concurrency})`,
      },
      {
        flag: 'queue',
        key: 'queueSize',
        value: 'N',
        parse: parseNumber,
        help: `the most unfinished audits (default: ${SERVICE_DEFAULTS.queueSize})`,
      },
      {
        flag: 'keep-days',
        key: 'keepDays',
        value: 'N',
        parse: parseNumber,
        help: `delete an audit this long after its end (default: ${SERVICE_DEFAULTS.keepDays})`,
      },
    ],
    Browser: BROWSER_OPTIONS.filter(({ key }) => key === 'chromePath' || key === 'sandbox'),
  },
  examples: ['check-css start', 'check-css start -p 9000 --allow-host localhost:3000 --config schedules.json'],
};

export const stopUsage: CommandUsage = {
  synopsis: '[options]',
  description: 'Stop the service, and wait until it is gone',
  argumentCount: [0, 0],
  options: { Options: [PORT_OPTION] },
  examples: ['check-css stop', 'check-css stop -p 9000'],
};
