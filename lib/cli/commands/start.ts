import { once } from 'node:events';
import path from 'node:path';
import { closeIdleBrowsers } from '../../browser/pool/browsers.ts';
import { parseAllowedHost } from '../../network/address-rules.ts';
import { nextTime } from '../../schedule/cron.ts';
import { serviceConfigSchema } from '../../service/config.ts';
import { listenForStop } from '../../service/control-socket.ts';
import { startService } from '../../service/service.ts';
import { type Command, EXIT } from '../command.ts';
import { readConfigFile } from '../config/config-file.ts';
import { interruptSignal } from '../interrupt.ts';
import { printMessage } from '../output.ts';

const STOPPING = 'Stopping. Unfinished audits go on at the next start.';

export const run: Command<'start'> = async ({ options }) => {
  const { data, allowHosts, config, sandbox, chromePath, ...settings } = options;
  const allowedHosts = allowHosts.map(parseAllowedHost);
  const fileSettings = config === undefined ? {} : await readConfigFile(config, serviceConfigSchema);
  const schedules = new Map(Object.entries(serviceConfigSchema.parse(fileSettings).schedules));
  for (const schedule of schedules.values())
    schedule.recordings = schedule.recordings.map((folder) => path.resolve(path.dirname(config ?? ''), folder));

  const stopRequest = new AbortController();
  stopRequest.signal.addEventListener('abort', () => printMessage(STOPPING));
  const stopped = once(AbortSignal.any([stopRequest.signal, interruptSignal(STOPPING)]), 'abort');
  const control = await listenForStop(settings.port, () => stopRequest.abort());
  try {
    const service = await startService({
      ...settings,
      token: process.env.CHECK_CSS_TOKEN || undefined,
      dataFolder: data,
      allowedHosts,
      machine: { sandbox, chromePath },
      schedules,
      log: (line) => printMessage(`${new Date().toISOString()} ${line}`),
    });
    printMessage(`check-css is serving at ${service.url}, and keeps its audits in ${data}`);
    for (const [name, schedule] of schedules) {
      printMessage(`Schedule ${name} runs next at ${nextTime(schedule, new Date())?.toISOString()}`);
    }
    await stopped;
    await service.close();
    await closeIdleBrowsers();
    return EXIT.done;
  } finally {
    control.close();
  }
};
