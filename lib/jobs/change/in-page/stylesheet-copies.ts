// Keeps two versions of some stylesheets in the document. Switching between them takes no turn of the event loop, so
// none of the page's scripts can run between reading one and reading the other.
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { addedRules, adoptedBy, rulesOf } from '../../../browser/in-page/matching/stylesheets.ts';
import { allTrees, read, selectAll, type Tree } from '../../../browser/in-page/dom/trees.ts';

type Owner = HTMLLinkElement | HTMLStyleElement;

/** A `<link>`, a `<style>`, or a constructed stylesheet, which may have been made of a file. */
export interface StylesheetOwner {
  /** For a `<style>`, the URL that its imports start from. */
  url: string;
  /** Only for a `<style>`. */
  text?: string;
  /** Only for a constructed stylesheet, which has no URL until its file is known. */
  constructedText?: string;
  media: string;
  isEnabled: boolean;
  hasIntegrity: boolean;
  treeIndex: number;
}

let trees: readonly Tree[] = [];
let owners: (Owner | CSSStyleSheet)[] = [];
let rewrites = new Map<CSSStyleSheet, { before: string; after: string }>();
let switches: { original: CSSStyleSheet; copy: CSSStyleSheet }[] = [];
const copies = new Set<Element>();

export const isCopy = (element: Element): boolean => copies.has(element);

/** With no indexes, every tree. */
export const treesAt = (indexes: number[] | undefined): readonly Tree[] =>
  indexes?.flatMap((index) => trees[index] ?? []) ?? trees;

function isOwner(element: Element, withInline: boolean): element is Owner {
  if (isA(HTMLLinkElement, element)) return element.sheet !== null;
  return (
    isA(HTMLStyleElement, element) && element.sheet !== null && (withInline || /@import/i.test(element.textContent))
  );
}

function isEnabled(owner: Owner): boolean {
  return !owner.sheet?.disabled && !(isA(HTMLLinkElement, owner) && owner.relList.contains('alternate'));
}

const isConstructed = (owner: Owner | CSSStyleSheet): owner is CSSStyleSheet => owner instanceof CSSStyleSheet;

function describe(owner: Owner | CSSStyleSheet): Omit<StylesheetOwner, 'treeIndex'> {
  if (isConstructed(owner)) {
    const constructedText = rulesOf(owner).join('\n');
    return { url: '', constructedText, media: owner.media.mediaText, isEnabled: !owner.disabled, hasIntegrity: false };
  }
  return {
    ...(isA(HTMLLinkElement, owner) ? { url: owner.href } : { url: owner.baseURI, text: owner.textContent }),
    media: owner.sheet?.media.mediaText ?? '',
    isEnabled: isEnabled(owner),
    hasIntegrity: owner.hasAttribute('integrity'),
  };
}

/** In the order of the cascade, tree by tree. Without `withInline`, a `<style>` counts only if it imports files. */
export function findOwners(withInline: boolean): StylesheetOwner[] {
  trees = allTrees();
  const found = trees.flatMap((tree, treeIndex) =>
    [...[...selectAll(tree, 'link, style')].filter((element) => isOwner(element, withInline)), ...adoptedBy(tree)].map(
      (owner) => ({
        owner,
        treeIndex,
      }),
    ),
  );
  owners = found.map(({ owner }) => owner);
  const described = new Map([...new Set(owners)].map((owner) => [owner, describe(owner)]));
  return found.map(({ owner, treeIndex }) => ({ ...(described.get(owner) ?? describe(owner)), treeIndex }));
}

/** Counting spares us spelling out every rule of a stylesheet that no script has added to. */
function hasAddedRules(sheet: CSSStyleSheet, text: string): boolean {
  try {
    const count = [...sheet.cssRules].filter((rule) => !(rule instanceof CSSImportRule)).length;
    const pristine = new CSSStyleSheet();
    pristine.replaceSync(text);
    return count > pristine.cssRules.length;
  } catch {
    // Another origin's rules are closed to the page's scripts too.
    return false;
  }
}

/** False if the page gave the copy no stylesheet, as a Content Security Policy may. */
async function loadCopy(owner: Owner, oldText: string, newText: string | undefined): Promise<boolean> {
  const element = owner.cloneNode(newText === undefined) as Owner;
  if (newText !== undefined) element.append(newText);
  for (const name of ['id', 'integrity', 'onload', 'onerror']) element.removeAttribute(name);
  element.media = 'not all';
  copies.add(element);
  await new Promise((resolve) => {
    for (const type of ['load', 'error']) element.addEventListener(type, resolve);
    // Inside the link it has the same place in the cascade, and is nobody's sibling for `+` or `:nth-child()`.
    if (isA(HTMLLinkElement, owner)) owner.append(element);
    else owner.after(element);
    if (newText !== undefined && !/@import/i.test(newText)) resolve(undefined);
  });
  const [original, copy] = [owner.sheet, element.sheet];
  if (!original || !copy || !isEnabled(owner)) return copy !== null;
  copy.disabled = true;
  copy.media.mediaText = original.media.mediaText;
  if (hasAddedRules(original, oldText))
    copy.insertRule(`@media all { ${addedRules(original, oldText)} }`, copy.cssRules.length);
  switches.push({ original, copy });
  return true;
}

/** No element brings a constructed stylesheet, so a link fetches its file, and the stylesheet is rewritten in place. */
async function loadRewrite(sheet: CSSStyleSheet, url: string): Promise<void> {
  if (rewrites.has(sheet)) return;
  const before = rulesOf(sheet).join('\n');
  rewrites.set(sheet, { before, after: before });
  const link = Object.assign(document.createElement('link'), {
    rel: 'stylesheet',
    media: 'not all',
    crossOrigin: 'anonymous',
    href: url,
  });
  copies.add(link);
  await new Promise((resolve) => {
    for (const type of ['load', 'error']) link.addEventListener(type, resolve);
    document.head.append(link);
  });
  rewrites.set(sheet, { before, after: rulesOf(link.sheet).join('\n') });
  link.remove();
}

export function showCopies(isShown: boolean): void {
  for (const [sheet, { before, after }] of rewrites) sheet.replaceSync(isShown ? after : before);
  for (const { original, copy } of switches) [original.disabled, copy.disabled] = [isShown, !isShown];
}

/** Lays the page out, which asks for the fonts that it needs, and waits for them. */
export async function loadFonts(): Promise<void> {
  for (const root of selectAll(document, ':root')) root.getBoundingClientRect();
  const fonts = [...read(Document, document, 'fonts')];
  await Promise.allSettled(fonts.flatMap((font) => (font.status === 'loading' ? [font.loaded] : [])));
}

/** A page that heard of the widths that we try would close the menu that its next step needs. */
const muteResize = (event: Event): void => event.stopImmediatePropagation();

/**
 * Makes the document fetch the files of these owners again, into copies that are switched off. `newText` replaces that
 * of a `<style>`. Tells of each whether it has a copy.
 */
export async function loadCopies(
  chosen: { ownerIndex: number; url: string; oldText: string; newText?: string }[],
): Promise<boolean[]> {
  // A document that is still loading asks for no address twice.
  if (read(Document, document, 'readyState') !== 'complete') window.stop();
  addEventListener('resize', muteResize, true);
  return Promise.all(
    chosen.map(({ ownerIndex, url, oldText, newText }) => {
      const owner = owners[ownerIndex] as Owner | CSSStyleSheet;
      return isConstructed(owner) ? loadRewrite(owner, url).then(() => true) : loadCopy(owner, oldText, newText);
    }),
  );
}

export function removeCopies(): void {
  showCopies(false);
  for (const copy of copies) copy.remove();
  copies.clear();
  switches = [];
  rewrites = new Map();
  removeEventListener('resize', muteResize, true);
}
