// Keeps two versions of some stylesheets in the document. Switching between them takes no turn of the event loop, so
// none of the page's scripts can run between reading one and reading the other.
import { isA } from '../../../browser/in-page/dom/node-types.ts';
import { isStyleElement, unremembered } from '../../../browser/in-page/matching/mutation-history.ts';
import { addedRules, adoptedBy, rulesOf } from '../../../browser/in-page/matching/stylesheets.ts';
import { allTrees, read, selectAll, type Tree } from '../../../browser/in-page/dom/trees.ts';
import { muteResize } from '../../states/in-page/mute-resize.ts';

type Owner = HTMLLinkElement | HTMLStyleElement | SVGStyleElement;

/** A `<link>`, a `<style>`, or a constructed stylesheet, which may have been made of a file. */
export interface StylesheetOwner {
  /** One that is `fixed` cannot be copied. */
  kind: 'link' | 'style' | 'constructed' | 'fixed';
  /** Where there is a `text`, the URL that its imports start from. */
  url: string;
  /** Absent for a file. */
  text?: string;
  /** The rules that scripts put into a `<style>`. */
  addedText?: string;
  media: string;
  isEnabled: boolean;
  hasIntegrity: boolean;
  /** In quirks mode a browser takes more values, such as lengths without a unit. */
  isQuirks: boolean;
  treeIndex: number;
  ownerIndex: number;
}

let trees: readonly Tree[] = [];
let owners: (Owner | CSSStyleSheet)[] = [];
let rewrites = new Map<CSSStyleSheet, { before: string; after: string }>();
let switches: { original: CSSStyleSheet; copy: CSSStyleSheet }[] = [];
let restyler: CSSStyleSheet | undefined;
const copies = new Set<Element>();

export const isCopy = (element: Element): boolean => copies.has(element);

/** With no indexes, every tree. */
export const treesAt = (indexes: number[] | undefined): readonly Tree[] =>
  indexes?.flatMap((index) => trees[index] ?? []) ?? trees;

const isOwner = (element: Element): element is Owner =>
  (isA(HTMLLinkElement, element) || isStyleElement(element)) && element.sheet !== null;

function isEnabled(owner: Owner): boolean {
  return !owner.sheet?.disabled && !(isA(HTMLLinkElement, owner) && owner.relList.contains('alternate'));
}

const isConstructed = (owner: Owner | CSSStyleSheet): owner is CSSStyleSheet => owner instanceof CSSStyleSheet;

/** The element that holds a stylesheet's own, where a `@scope` without a prelude starts. */
export function parentOfOwner(ownerIndex: number): Element | null {
  const owner = owners[ownerIndex];
  return owner && !isConstructed(owner) ? owner.parentElement : null;
}

function contentOf(owner: Owner | CSSStyleSheet): Pick<StylesheetOwner, 'kind' | 'url' | 'text' | 'addedText'> {
  const url = read(Node, document, 'baseURI');
  if (isConstructed(owner)) return { kind: 'constructed', url, text: rulesOf(owner).join('\n') };
  if (!isA(HTMLLinkElement, owner)) {
    const [kind, text] = [isA(HTMLStyleElement, owner) ? 'style' : 'fixed', owner.textContent] as const;
    return { kind, url, text, addedText: addedRules(owner.sheet, text) };
  }
  return owner.href.startsWith('blob:')
    ? { kind: 'fixed', url, text: rulesOf(owner.sheet).join('\n') }
    : { kind: 'link', url: owner.href };
}

function describe(owner: Owner | CSSStyleSheet): Omit<StylesheetOwner, 'treeIndex' | 'ownerIndex'> {
  return {
    ...contentOf(owner),
    media: (isConstructed(owner) ? owner : owner.sheet)?.media.mediaText ?? '',
    isEnabled: isConstructed(owner) ? !owner.disabled : isEnabled(owner),
    hasIntegrity: !isConstructed(owner) && owner.hasAttribute('integrity'),
    isQuirks: read(Document, document, 'compatMode') === 'BackCompat',
  };
}

/** In the order of the cascade, tree by tree. */
export function findOwners(): StylesheetOwner[] {
  trees = allTrees();
  const found = trees.flatMap((tree, treeIndex) =>
    [...[...selectAll(tree, 'link, style')].filter(isOwner), ...adoptedBy(tree)].map((owner) => ({ owner, treeIndex })),
  );
  owners = found.map(({ owner }) => owner);
  const described = new Map([...new Set(owners)].map((owner) => [owner, describe(owner)]));
  return found.map(({ owner, treeIndex }, ownerIndex) => ({
    ...(described.get(owner) ?? describe(owner)),
    treeIndex,
    ownerIndex,
  }));
}

/** Without its imports. */
export function countRules(text: string): number {
  const pristine = new CSSStyleSheet();
  pristine.replaceSync(text);
  return pristine.cssRules.length;
}

/** Counting spares us spelling out every rule of a stylesheet that no script has added to. */
function hasAddedRules(sheet: CSSStyleSheet, ruleCount: number): boolean {
  try {
    const { cssRules } = sheet;
    if (cssRules.length <= ruleCount) return false;
    return [...cssRules].filter((rule) => !(rule instanceof CSSImportRule)).length > ruleCount;
  } catch {
    // Another origin's rules are closed to the page's scripts too.
    return false;
  }
}

/** A Content Security Policy may refuse a copy. One that lacks what scripts have added needs `copyAddedRules`. */
type CopyOutcome = 'loaded' | 'refused' | 'lacks-added-rules';

async function loadCopy(owner: Owner, ruleCount: number, newText: string | undefined): Promise<CopyOutcome> {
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
  if (!original || !copy || !isEnabled(owner)) return copy ? 'loaded' : 'refused';
  copy.disabled = true;
  copy.media.mediaText = original.media.mediaText;
  switches.push({ original, copy });
  return hasAddedRules(original, ruleCount) ? 'lacks-added-rules' : 'loaded';
}

export function copyAddedRules(ownerIndex: number, oldText: string): void {
  for (const { original, copy } of switches) {
    if (original.ownerNode === owners[ownerIndex])
      copy.insertRule(`@media all { ${addedRules(original, oldText)} }`, copy.cssRules.length);
  }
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

/**
 * A switch ranks the layers anew, but Chrome styles only those elements again that the switched stylesheets match. A
 * rule that matches all, and is switched with them, reaches the elements of the other stylesheets' layers too.
 */
export function restyleOnSwitch(): void {
  restyler = new CSSStyleSheet({ disabled: true });
  restyler.replaceSync('*, :host, ::before, ::after, ::placeholder, ::file-selector-button { --check-css-side: 1 }');
  for (const tree of trees) tree.adoptedStyleSheets.push(restyler);
}

export function showCopies(isShown: boolean): void {
  if (restyler) restyler.disabled = !isShown;
  for (const [sheet, { before, after }] of rewrites) sheet.replaceSync(isShown ? after : before);
  for (const { original, copy } of switches) [original.disabled, copy.disabled] = [isShown, !isShown];
}

/** Lays the page out, which asks for the fonts that it needs, and waits for them. */
export async function loadFonts(): Promise<void> {
  for (const root of selectAll(document, ':root')) root.getBoundingClientRect();
  const fonts = [...read(Document, document, 'fonts')];
  await Promise.allSettled(fonts.flatMap((font) => (font.status === 'loading' ? [font.loaded] : [])));
}

/**
 * Makes the document fetch the files of these owners again, into copies that are switched off. `newText` replaces that
 * of a `<style>`. `ruleCount` is that of the old text.
 */
export async function loadCopies(
  chosen: { ownerIndex: number; url: string; ruleCount: number; newText?: string }[],
): Promise<CopyOutcome[]> {
  // A document that is still loading asks for no address twice.
  if (read(Document, document, 'readyState') !== 'complete') window.stop();
  muteResize(true);
  return Promise.all(
    chosen.map(({ ownerIndex, url, ruleCount, newText }) => {
      const owner = owners[ownerIndex] as Owner | CSSStyleSheet;
      return isConstructed(owner)
        ? loadRewrite(owner, url).then((): CopyOutcome => 'loaded')
        : loadCopy(owner, ruleCount, newText);
    }),
  );
}

export function removeCopies(): void {
  showCopies(false);
  // A page that is kept open would remember the copies as elements that it has lost.
  unremembered(() => {
    for (const copy of copies) copy.remove();
  });
  copies.clear();
  for (const tree of restyler ? trees : [])
    tree.adoptedStyleSheets = adoptedBy(tree).filter((each) => each !== restyler);
  restyler = undefined;
  switches = [];
  rewrites = new Map();
  muteResize(false);
}
