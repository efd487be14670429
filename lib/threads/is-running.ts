import { systemCodeOf } from '../contracts/errors.ts';

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (thrown) {
    return systemCodeOf(thrown) === 'EPERM';
  }
}
