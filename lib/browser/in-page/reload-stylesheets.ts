import { read, selectAll, selectEverywhere } from './trees.ts';

type Owner = HTMLLinkElement | HTMLStyleElement;

export interface ReloadedLink {
  href: string;
  /** Whether the page demanded a hash of its content. */
  hasIntegrity: boolean;
}

function loadsFiles(element: Element): element is Owner {
  if (element instanceof HTMLLinkElement) return element.sheet !== null;
  return element instanceof HTMLStyleElement && element.sheet !== null && /@import/i.test(element.textContent);
}

/** The copy takes over once it and its imports have come, so the page is never without styles and keeps its focus. */
async function replaceWithCopy(owner: Owner): Promise<void> {
  const copy = owner.cloneNode(true) as Owner;
  for (const name of ['integrity', 'onload', 'onerror']) copy.removeAttribute(name);
  await new Promise((resolve) => {
    for (const type of ['load', 'error']) copy.addEventListener(type, resolve);
    owner.after(copy);
  });
  if (copy.sheet && owner.sheet?.disabled) copy.sheet.disabled = true;
  owner.remove();
}

/** Makes the document ask for its stylesheet files again, each in its place in the cascade. */
export async function reloadStylesheets(): Promise<ReloadedLink[]> {
  // A document that is still loading asks for no address twice.
  if (read(Document, document, 'readyState') !== 'complete') window.stop();
  const owners = selectEverywhere('link, style').filter(loadsFiles);
  const links = owners.filter((owner) => owner instanceof HTMLLinkElement);
  const reloaded = links.map(({ href, integrity }) => ({ href, hasIntegrity: integrity !== '' }));
  await Promise.all(owners.map(replaceWithCopy));
  // Sizes in `ch` and `ex` depend on the fonts, which are asked for at the next layout.
  for (const root of selectAll(document, ':root')) root.getBoundingClientRect();
  await Promise.allSettled(
    [...read(Document, document, 'fonts')].flatMap((font) => (font.status === 'loading' ? [font.loaded] : [])),
  );
  return reloaded;
}
