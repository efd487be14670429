import { readdirSync, readFileSync } from 'node:fs';

/** The running processes that were started with this temp folder, or one below it: a command's own. Linux only. */
export function processesUsing(tempFolder: string): { id: number; command: string }[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((id) => {
      try {
        const [command, environment] = ['cmdline', 'environ'].map((file) =>
          readFileSync(`/proc/${id}/${file}`, 'latin1'),
        );
        return (command + environment).includes(tempFolder) ? [{ id: Number(id), command }] : [];
      } catch {
        return [];
      }
    });
}

export const isLinux = process.platform === 'linux';
