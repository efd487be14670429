import { STATE_EXTENSION, stateFileText } from '../../lib/record/state-file.ts';
import { digest } from '../../lib/text/digest.ts';
import { el, stateOf, stored } from './recorded.ts';
import { scratchFolder } from './scratch.ts';

/** A state of a page with `/site.css`, a `<p>` for each of `classes`, and a link for each of `links`. */
export interface Shown {
  url: string;
  classes?: string[];
  links?: string[];
  test?: string;
  site?: string;
}

export function stateFiles(states: Shown[], folder = '.'): Record<string, string> {
  return Object.fromEntries(
    states.map(({ classes = [], links = [], ...head }) => {
      const body = [
        el('link', { rel: 'stylesheet', href: new URL('/site.css', head.url).href }),
        ...classes.map((name) => el(`p.${name}`, {}, name)),
        ...links.map((href) => el('a', { href })),
      ];
      const text = stateFileText(head, stored(stateOf(head.url, body)));
      return [`${folder}/${digest(text)}${STATE_EXTENSION}`, text];
    }),
  );
}

export const recordedFolder = (states: Shown[]) => scratchFolder(stateFiles(states));
