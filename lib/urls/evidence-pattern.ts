// The patterns of `--ignore-evidence`.
import { hasScheme } from './page-url.ts';
import { matchesPattern } from './url-pattern.ts';

/** A project's file gets a URL too, so that one kind of pattern serves both. */
function urlOf(file: string): URL {
  const url = (hasScheme(file) && URL.parse(file)) || new URL('http://project/');
  if (!hasScheme(file)) url.pathname = file.replaceAll('%', '%25');
  url.search = url.hash = '';
  return url;
}

function matches(pattern: string, url: URL, line: number): boolean {
  // In `http://localhost:3000` the number is a port.
  const [, written = pattern, wantedLine] = /^(?!\w+:\/\/[^/]*$)(.+):(\d+)$/s.exec(pattern) ?? [];
  if (wantedLine !== undefined && Number(wantedLine) !== line) return false;
  const name = written.replaceAll('\\', '/').replace(/^(\.\.?\/)+/, '');
  const start = hasScheme(name) || /^[/*]/.test(name) ? name : `*/${name}`;
  if (matchesPattern(`${start}$`, url)) return true;
  return wantedLine === undefined && matchesPattern(start.replace(/\/?$/, '/'), url);
}

/**
 * Whether the patterns set aside a line of a script's URL or of a project's file. A pattern names whole parts of the
 * path, since one that matched too much would make live CSS unused. For `https://a.test/vendor/kit.js`, line 7:
 *
 *     kit.js   vendor   /vendor/*   *.js   kit.js:7     match
 *     it.js    kit      /kit.js     kit.js:8            do not
 */
export function isIgnoredEvidence(
  patterns: readonly string[],
  { file, line }: { file: string; line: number },
): boolean {
  if (patterns.length === 0) return false;
  const url = urlOf(file);
  return patterns.some((pattern) => matches(pattern, url, line));
}
