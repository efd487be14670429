import { attributeOf } from '../dom/attributes.ts';
import { inspected } from '../dom/inspected.ts';
import { selectEverywhere } from '../dom/trees.ts';

const MAX_TARGETS = 100;
const SENDING_ATTRIBUTES = ['formaction', 'hx-post', 'hx-put', 'hx-patch', 'hx-delete', 'data-hx-post'];

/** Where the document's forms send their fields, as written. A password field is sent somewhere, also without a form. */
export function forms(): { targets: string[]; baseUrl: string } {
  const valuesOf = (selector: string, name: string): string[] =>
    selectEverywhere(selector).map((element) => attributeOf(element, name) ?? '');
  const targets = [
    ...valuesOf('form:not([method=dialog i]), input[type=password]:not(form *)', 'action'),
    ...SENDING_ATTRIBUTES.flatMap((name) => valuesOf(`[${name}]`, name)),
  ];
  return { targets: [...new Set(targets)].slice(0, MAX_TARGETS), baseUrl: inspected().baseUrl };
}
