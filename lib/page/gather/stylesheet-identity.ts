// Decides when two pages have the same stylesheet, so that it gets one set of verdicts.
import { digest } from '../../text/digest.ts';
import { nameOfFile } from './files.ts';

export interface StylesheetIdentity {
  id: string;
  /** Without its query, which is usually a version. Null if inline or built by a script. */
  url: string | null;
}

/**
 * A stylesheet is its URL and its text: `/app.css?v=1` and `/app.css?v=2` are one if their text is the same, and so
 * are equal `<style>` elements of two pages.
 */
export function stylesheetIdentity(fileUrl: string | undefined, textDigest: string): StylesheetIdentity {
  const url = fileUrl === undefined || /^(data|blob):/.test(fileUrl) ? null : nameOfFile(fileUrl);
  return { id: digest(`${url} ${textDigest}`), url };
}
