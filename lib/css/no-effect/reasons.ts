// Why a declaration that wins may still do nothing. Runs store these codes, so each keeps its meaning.

/** Each completes "width has no effect ...". */
const ENDINGS = {
  inline: 'on an inline element',
  'not-positioned': 'on an element that is not positioned',
  'not-stacked': 'on an element that is neither positioned nor a flex or grid item',
  'not-flex-container': 'on an element that is not a flex container',
  'not-grid-container': 'on an element that is not a grid container',
  'not-flex-or-grid-container': 'on an element that is neither a flex nor a grid container',
  'not-flex-item': 'on an element that is not a flex item',
  'not-grid-item': 'on an element that is not a grid item',
  'not-flex-or-grid-item': 'on an element that is neither a flex nor a grid item',
  'flex-or-grid-item': 'on a flex or grid item',
  'flex-item': 'on a flex item',
  absolute: 'on an absolutely positioned element',
  'not-inline': 'on an element that is neither inline nor a table cell',
  'table-part': 'on this part of a table',
  'not-table': 'on an element that is not a table',
  'not-replaced': 'on an element that shows no image, video or frame',
  'not-floated': 'on an element that does not float',
  'overflow-visible': 'on an element whose overflow is visible',
  'no-box': 'on an element with display: contents',
  rejected: 'in this browser, which does not accept the declaration',
  'no-content': 'on a pseudo-element without content',
} as const;

export type NoEffectReason = keyof typeof ENDINGS;

/** Such as `width has no effect on an inline element`. A later release may have stored a code that this one lacks. */
export function noEffectWords(reason: string, property: string): string {
  return `${property} has no effect ${Object.hasOwn(ENDINGS, reason) ? ENDINGS[reason as NoEffectReason] : 'there'}`;
}
