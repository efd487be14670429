import { readdirSync, readFileSync } from 'node:fs';

/** The running processes that were started with this temp folder, or one below it: a command's own. Linux only. */
export function processesUsing(tempFolder: string): { id: number; command: string }[] {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((id) => {
      try {
        const [command, environment, stat] = ['cmdline', 'environ', 'stat'].map((file) =>
          readFileSync(`/proc/${id}/${file}`, 'latin1'),
        );
        const groupId = Number(stat.slice(stat.lastIndexOf(')')).split(' ')[3]);
        return command
          ? [{ id: Number(id), groupId, command, names: (command + environment).includes(tempFolder) }]
          : [];
      } catch {
        return [];
      }
    });
  // Chrome's own processes overwrite their environment, and are known by the group that the browser leads.
  const named = new Set(all.filter(({ names }) => names).map(({ id }) => id));
  return all
    .filter(({ id, groupId }) => named.has(id) || named.has(groupId))
    .map(({ id, command }) => ({ id, command }));
}

export const isLinux = process.platform === 'linux';
