import { STATE_EXTENSION, stateFileText } from '../../lib/record/state-file.ts';
import { digest } from '../../lib/text/digest.ts';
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
      const stylesheet = new URL('/site.css', head.url).href;
      const nodes: any[] = [
        { tag: 'html' },
        { parent: 0, tag: 'head' },
        { parent: 1, tag: 'link', attributes: Object.entries({ rel: 'stylesheet', href: stylesheet }) },
        { parent: 0, tag: 'body' },
      ];
      for (const name of classes)
        nodes.push({ parent: 3, tag: 'p', attributes: [['class', name]] }, { parent: nodes.length, text: name });
      for (const href of links) nodes.push({ parent: 3, tag: 'a', attributes: [['href', href]] });
      const viewport = { width: 1280, height: 800 };
      const text = stateFileText(head, { url: head.url, viewport, colorScheme: 'light', nodes, scripts: [] });
      return [`${folder}/${digest(text)}${STATE_EXTENSION}`, text];
    }),
  );
}

export const recordedFolder = (states: Shown[]) => scratchFolder(stateFiles(states));
