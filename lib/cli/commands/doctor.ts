import { painter, safeText } from '../../text/terminal.ts';
import { type Command, EXIT } from '../command.ts';
import { diagnose } from '../diagnose.ts';
import { print, usesColor } from '../output.ts';
import { clientFor } from '../service-client.ts';

const COLORS = { ok: 'green', warning: 'yellow', failed: 'red' } as const;

export const run: Command<'doctor'> = async ({ arguments: [url = '', page = ''] }) => {
  const paint = painter(usesColor(process.stdout));
  for await (const { result, subject, lines } of diagnose(clientFor(url), page)) {
    const details = lines.flatMap((line) => line.split('\n')).map((line) => `         ${safeText(line)}\n`);
    await print(`${paint(COLORS[result], result.padEnd(8))} ${subject}\n${details.join('')}`);
    if (result === 'failed') return EXIT.gateFailed;
  }
  return EXIT.done;
};
