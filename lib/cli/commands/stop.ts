import { askToStop } from '../../service/control-socket.ts';
import { type Command, EXIT } from '../command.ts';
import { printMessage } from '../output.ts';

/** Having nothing to stop is no failure, so that a script can call this twice. */
export const run: Command<'stop'> = async ({ options: { port } }) => {
  const wasRunning = await askToStop(port);
  printMessage(
    wasRunning ? `Stopped the service on port ${port}.` : `No check-css service of yours is running on port ${port}.`,
  );
  return EXIT.done;
};
