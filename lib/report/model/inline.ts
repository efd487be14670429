// The pieces of a sentence or a cell. A bare string is our own wording. Whatever a page, a file or a user wrote goes
// into `code`, `value`, `place`, `page` or `quote`, which every format keeps from being read as markup.
import type { Usage } from '../../contracts/results/report.ts';
import type { Impact } from '../../contracts/results/verdict.ts';
import { andMore } from '../../text/first-of.ts';
import type { Share } from '../../verdicts/shares.ts';

export type Tone = 'strong' | 'quiet' | 'subject' | 'good' | 'doubtful' | 'bad';

/** A view of the HTML report, such as `{ view: 'class', name: 'btn' }`. */
export type Target = { view: string } & Record<string, string | number>;

export type Piece =
  /** A terminal shortens these to `maxLength`. */
  | { kind: 'code' | 'value' | 'place' | 'page' | 'quote'; text: string; maxLength?: number }
  | { kind: 'toned'; tone: Tone; content: Inline }
  | { kind: 'link'; target: Target; content: Inline }
  | { kind: 'lines'; lines: Inline[] }
  | { kind: 'footnote'; text: string }
  | { kind: 'share'; share: Share }
  | { kind: 'impact'; impact: Impact; tone: Tone }
  /** Only the viewer draws these two: the colour of a counted selector's outlines, and the shares as a bar. */
  | { kind: 'swatch'; index: number }
  | { kind: 'bar'; usage: Usage };

export type Inline = string | Piece | Inline[];

export const code = (text: string, maxLength?: number): Piece => ({ kind: 'code', text, maxLength });
/** A property's value. The viewer shows a colour beside it. */
export const value = (text: string, maxLength?: number): Piece => ({ kind: 'value', text, maxLength });
/** A file, with or without a line. */
export const place = (text: string, maxLength?: number): Piece => ({ kind: 'place', text, maxLength });
export const page = (url: string, maxLength?: number): Piece => ({ kind: 'page', text: url, maxLength });
/** A message, which may hold a page's words. */
export const quote = (text: string, maxLength?: number): Piece => ({ kind: 'quote', text, maxLength });
export const toned = (tone: Tone, ...content: Inline[]): Piece => ({ kind: 'toned', tone, content });
export const strong = (...content: Inline[]): Piece => toned('strong', ...content);
export const quiet = (...content: Inline[]): Piece => toned('quiet', ...content);
export const link = (target: Target, ...content: Inline[]): Piece => ({ kind: 'link', target, content });

export const SHARE_TONES: Record<Share, Tone> = {
  used: 'good',
  possible: 'doubtful',
  unknown: 'quiet',
  probablyUnused: 'bad',
  unused: 'bad',
};

/** `a, b and 3 more` */
export function joined(items: Inline[], separator: string, shownCount = items.length): Inline {
  const shown = items.slice(0, shownCount).map((item, index) => (index > 0 ? [separator, item] : item));
  return [shown, items.length > shownCount ? ` ${andMore(items.length - shownCount)}` : ''];
}
