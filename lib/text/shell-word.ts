/**
 * A word of a command that the user is to type. `cmd` knows only double quotes, which PowerShell and Git Bash take too,
 * and which no Windows path holds.
 */
export function shellWord(word: string): string {
  if (/^[\w./:-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
