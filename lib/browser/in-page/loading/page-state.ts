// All about a document that a selector or the cascade can depend on, to tell whether it is still as it was.
import { allTrees, isShadowRoot, read, selectAll } from '../dom/trees.ts';
import { history } from '../matching/mutation-history.ts';
import { adoptedBy } from '../matching/stylesheets.ts';

/** No attribute shows these. */
const HIDDEN_STATES =
  ':empty, :focus, :checked, :indeterminate, :invalid, :placeholder-shown, :modal, :popover-open, :target, :defined, :dir(rtl)';

function ruleCountOf(sheet: CSSStyleSheet): number {
  try {
    return sheet.cssRules.length;
  } catch {
    // Another origin's rules are closed to the page's scripts too.
    return -1;
  }
}

/** An attribute that was taken off and put back comes last, so they are sorted. */
function describe(element: Element): string {
  const attributes = [...read(Element, element, 'attributes')].map(({ name, value }) => `${name}=${value}`).sort();
  return [read(Element, element, 'localName'), read(Element, element, 'childElementCount'), ...attributes].join(' ');
}

/** The wording of text is left out, so a clock changes nothing. */
export function pageState(): string {
  const trees = allTrees().map((tree) => {
    const elements = [...selectAll(tree, '*')];
    const places = new Map(elements.map((element, index) => [element, index]));
    const sheets = [
      ...(isShadowRoot(tree) ? tree.styleSheets : read(Document, tree, 'styleSheets')),
      ...adoptedBy(tree),
    ];
    return [
      elements.map(describe),
      HIDDEN_STATES.split(', ').map((state) => [...selectAll(tree, state)].map((element) => places.get(element))),
      [...selectAll(tree, 'style')].map(({ textContent }) => textContent),
      sheets.map((sheet) => [sheet.disabled, sheet.media.mediaText, ruleCountOf(sheet)]),
    ];
  });
  return JSON.stringify([location.href, innerWidth, innerHeight, scrollX, scrollY, history(), trees]);
}
