// A script makes a stylesheet of a file with `import … with { type: 'css' }`, or with `fetch` and `replace`. Such a
// stylesheet has no address, so it is known by its rules.
import type { Frame } from '../../../browser/engine.ts';
import type { FoundStylesheet } from '../../../browser/in-page/matching/stylesheets.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { GatherContext } from '../context.ts';
import { hasArrived, readResource, textOf, withoutFragment } from '../files/files.ts';

export const isStylesheetFile = ({ type, headers }: Resource): boolean =>
  type === 'stylesheet' || /^\s*text\/css\b/i.test(String(headers['content-type']));

/** The address of each CSS file that the page has loaded, by its text as a constructed stylesheet. */
export async function filesByConstructedText(frame: Frame, context: GatherContext): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const resource of context.page.resources.filter((each) => isStylesheetFile(each) && hasArrived(each))) {
    const file = await readResource(resource, context);
    const text = 'why' in file ? '' : await frame.call('asConstructed', textOf(file));
    if (text !== '') files.set(text, withoutFragment(resource.url));
  }
  return files;
}

/** Puts files in the place of the stylesheets that were made of them. One that holds more than a file stays too. */
export async function withConstructedFiles(
  found: FoundStylesheet[],
  frame: Frame,
  context: GatherContext,
): Promise<FoundStylesheet[]> {
  if (!found.some(({ isConstructed }) => isConstructed)) return found;
  const files = await filesByConstructedText(frame, context);
  return found.flatMap((each) => {
    if (!each.isConstructed || !('text' in each)) return [each];
    const held = [...files].filter(([text]) => `\n${each.text}\n`.includes(`\n${text}\n`));
    return [...held.map(([, href]) => ({ href, places: each.places })), ...(files.has(each.text) ? [] : [each])];
  });
}
