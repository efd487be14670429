// Which comments go with a deleted rule. A directive that stayed would pass to the next rule, and change its build.
import { type Cut, isLicence } from './cuts.ts';

/** Directives that act on the one rule after them. */
const FOR_NEXT_RULE =
  /^(!?\s*rtl:(ignore|remove|rename)|@noflip|(prettier|biome)-ignore(?!-)|noinspection\b|[\w:-]+[ -](disable|ignore)[ -]next\b)/;
/** Directives that act on a range or on the file, or that stand for CSS themselves. */
const OTHER_DIRECTIVE =
  /^([#@!]|(end)?region\b|(rtl|critical|[\w-]*lint|autoprefixer|clean-css|cssnano|purgecss|uncss|check-css|postcss|prettier|biome)[ :-])/;
const FOR_ITS_LINE = /^[\w:-]+-disable-line\b/;
/** A ruled heading, or code that is commented out. */
const NO_DESCRIPTION = /([-=*#~_/+─═])\1{3}|^[-=#]{2}|[{}]|;$/m;
const ABOUT_SEVERAL = /\b(styles|rules|classes|section|following|below|these|everything|file|stylesheet)\b/i;
const MAX_TITLE_WORDS = 3;
const MAX_SELECTOR_LENGTH = 300;

interface Comment {
  start: number;
  end: number;
  /** Without its delimiters. */
  body: string;
  kind: 'for-next-rule' | 'lasting' | 'prose';
}

function commentAt(text: string, [start, end]: Cut): Comment {
  const written = text.slice(start, end);
  const body = written.replace(/^\/\*\*?|^\/\/\/?|\*\/$/g, '').trim();
  if (FOR_NEXT_RULE.test(body)) return { start, end, body, kind: 'for-next-rule' };
  const isLasting = isLicence(written) || (OTHER_DIRECTIVE.test(body) && !FOR_ITS_LINE.test(body));
  return { start, end, body, kind: isLasting ? 'lasting' : 'prose' };
}

const wordsIn = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];
const isTitle = (body: string): boolean => wordsIn(body).length <= MAX_TITLE_WORDS;
const stemsIn = (text: string): string[] =>
  wordsIn(text).flatMap((word) => (word.length > 2 ? [word.replace(/s$/, '')] : []));

/** What comes after deleted rules: the end of their block, a comment, or the selector of a rule that stays. */
interface Following {
  comment: Comment | undefined;
  selector: string;
  isAfterGap: boolean;
}

/**
 * Whether a comment is about the deleted rules below it alone. Over `.promo {}` and a `.card {}` that stays, "Banner of
 * the spring promo" is, and "Components" and "Promo and card colours" are not.
 */
function describesOnly(body: string, selector: string, next: Following): boolean {
  if (NO_DESCRIPTION.test(body)) return false;
  if (!next.comment && next.selector === '') return true;
  const stems = new Set(stemsIn(body));
  const mentions = (text: string): boolean => stemsIn(text).some((stem) => stems.has(stem));
  if (next.comment?.kind === 'prose') return !isTitle(body) || isTitle(next.comment.body) || mentions(selector);
  const names: string[] = body.match(/[.#][\w-]+/g) ?? [];
  if (names.length > 0 && names.every((name) => selector.split(/(?=[^\w-])/).includes(name))) return true;
  if (ABOUT_SEVERAL.test(body) || mentions(next.selector)) return false;
  return isTitle(body) ? wordsIn(body).length > 1 && mentions(selector) : next.isAfterGap || mentions(selector);
}

/**
 * Takes a text and where its comments are. The function that it gives takes the places of deleted rules, in order, and
 * gives them with those of their comments.
 */
export function ownCommentAdder(text: string, places: readonly Cut[]): (rules: readonly Cut[]) => Cut[] {
  const comments = places.map((place) => commentAt(text, place));
  const byStart = new Map(comments.map((comment) => [comment.start, comment]));
  const byEnd = new Map(comments.map((comment) => [comment.end, comment]));

  function skipBack(offset: number, space = /\s/): number {
    while (space.test(text[offset - 1] ?? '')) offset--;
    return offset;
  }
  function skip(offset: number, space = /\s/): number {
    while (space.test(text[offset] ?? '')) offset++;
    return offset;
  }
  const startsLine = (offset: number): boolean => /[\r\n]/.test(text[skipBack(offset, /[ \t]/) - 1] ?? '\n');
  const endsLine = (offset: number): boolean => /[\r\n]/.test(text[skip(offset, /[ \t]/)] ?? '\n');
  const hasGap = (from: number, to: number): boolean => text.slice(from, to).split(/\r\n?|\n/).length > 2;
  const selectorAt = (offset: number): string =>
    text.slice(offset, offset + MAX_SELECTOR_LENGTH).replace(/[{}][^]*/, '');

  function withTrailingComment([start, end]: Cut): Cut {
    const comment = byStart.get(skip(end, /[ \t]/));
    const isOwn = comment?.kind === 'prose' && endsLine(comment.end) && !/[\r\n]/.test(comment.body);
    return [start, isOwn && startsLine(start) ? comment.end : end];
  }

  function followingAt(end: number): Following {
    let offset = skip(end);
    for (let each = byStart.get(offset); each?.kind === 'for-next-rule'; each = byStart.get(offset)) {
      offset = skip(each.end);
    }
    return { comment: byStart.get(offset), selector: selectorAt(offset), isAfterGap: hasGap(end, skip(end)) };
  }

  /** `end` is that of the last of the deleted rules that follow one another from `start`. */
  function commentsAbove(start: number, end: number): Comment[] {
    const [directives, prose]: [Comment[], Comment[]] = [[], []];
    let [below, isAttached] = [start, true];
    for (let each = byEnd.get(skipBack(below)); each; each = byEnd.get(skipBack(below))) {
      isAttached &&= each.kind !== 'lasting' && startsLine(each.start) && !hasGap(each.end, below);
      if (each.kind === 'for-next-rule') directives.push(each);
      else if (isAttached) prose.push(each);
      // One line of a licence in `//` comments speaks for all of them.
      else if (isLicence(each.body) && !hasGap(each.end, below) && text.startsWith('//', below)) prose.length = 0;
      below = each.start;
    }
    const body = prose
      .map((each) => each.body)
      .reverse()
      .join('\n');
    const isFileHeader = prose.at(-1)?.start === 0 && body.includes('\n');
    const isOwn = prose.length > 0 && !isFileHeader && describesOnly(body, selectorAt(start), followingAt(end));
    return isOwn ? [...directives, ...prose] : directives;
  }

  return (rules) => {
    if (comments.length === 0) return [...rules];
    const cuts: Cut[] = [];
    let [nextStart, runEnd] = [-1, 0];
    for (const [start, end] of rules.map(withTrailingComment).reverse()) {
      if (skip(end) !== nextStart) runEnd = end;
      const above = commentsAbove(start, runEnd);
      cuts.push([start, end], ...above.map((each): Cut => [each.start, each.end]));
      // A comment that describes the next rule ends what an earlier one is about.
      nextStart = above.every(({ kind }) => kind === 'for-next-rule') ? (above.at(-1)?.start ?? start) : -1;
    }
    return cuts.sort(([a], [b]) => a - b);
  };
}
