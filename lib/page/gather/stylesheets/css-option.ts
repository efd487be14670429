// `--css` names a stylesheet, by file or URL, that every page is judged against as if the page had linked it.
import { statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CheckCssError } from '../../../contracts/errors.ts';
import { quoted } from '../../../contracts/input-problems.ts';
import type { Invocation } from '../../../contracts/invocation.ts';
import { hasScheme, parseWebUrl } from '../../../urls/page-url.ts';

function isFile(written: string): boolean {
  try {
    return statSync(written.startsWith('file:') ? fileURLToPath(written) : written).isFile();
  } catch {
    return false;
  }
}

/** A browser reads `&--wide` or `$gap` in its own way, so judging such a source would give wrong verdicts. */
function refuseUncompiled(written: string): void {
  const ending = /^[^?]*\.(scss|sass|less|styl|stylus|pcss|postcss)$/i.exec(written)?.[1];
  if (ending === undefined) return;
  const cure = `Pass the CSS that it compiles to. With a source map, the report names the lines of your .${ending} files.`;
  throw new CheckCssError('invalid-request', `The stylesheet ${quoted(written)} is not plain CSS. ${cure}`);
}

/** The address of a stylesheet named with `--css`. A guarded request came over the network, and gets no files. */
export function cssOptionUrl(written: string, { guard }: Invocation): string {
  refuseUncompiled(written);
  if (!guard && isFile(written)) return written.startsWith('file:') ? written : pathToFileURL(written).href;
  // Without a scheme, `site.css` and `dist/site.css` are mistyped files rather than hosts.
  const url =
    hasScheme(written) || /^(localhost|[\w-]+(\.[\w-]+)+)(:\d+)?\//.test(written) ? parseWebUrl(written) : undefined;
  if (url) return url.href;
  const what = guard
    ? 'no http or https URL. Files cannot be judged over the network'
    : 'no file that exists, and no URL';
  throw new CheckCssError('invalid-request', `The stylesheet ${quoted(written)} is ${what}.`);
}
