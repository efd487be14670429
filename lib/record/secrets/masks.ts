// Finds out which values are secret on a page: what was typed, and the tokens in its address, cookies and markup.
import { memoized } from '../../collections/maps.ts';
import { attributeOf, type StoredState } from '../../contracts/recording.ts';
import { isPlainWords } from '../../secrets/find-secrets.ts';
import { createMask, type Mask } from '../../secrets/mask.ts';
import { isSlug, tokensIn } from '../../urls/url-tokens.ts';
import { looksLikeToken, tokensInAddress } from './addresses.ts';
import { numberMask } from './typed-numbers.ts';

/** What the recorder knows besides the state. */
export interface Known {
  typed: string[];
  passwords: string[];
  cookies: string;
  isEditable: boolean;
}

type Masked = Pick<StoredState, 'url' | 'parts'>;

export interface Masks {
  /** Passwords, typed e-mail addresses, and tokens that are named as such. They go wherever they stand. */
  secrets: Mask;
  /** Those, and the long values. A file's name stays, since selectors ask a link for its ending. */
  inLinks: Mask;
  /** For a class or another name, which is on many elements. */
  name: (value: string) => string;
  /** Also what was typed, and what hidden fields and cookies hold. Those may well be part of a class or a path. */
  values: Mask;
  /** Those of them that are in no number or keyword by chance. */
  longValues: Mask;
  typed: Set<string>;
  passwords: Set<string>;
  numbers: ReturnType<typeof numberMask>;
  /** Those that are in no path, name or style by chance. */
  longNumbers: ReturnType<typeof numberMask>;
}

/** A shorter value is in too many texts by chance. */
export const MIN_TYPED_LENGTH = 4;
const MIN_SECRET_LENGTH = 6;
const MIN_LONG_VALUE_LENGTH = 8;
const MAX_TOKENS = 200;
const FILE_NAME = /\.[a-z\d]{2,5}$/i;
const EMAIL_ADDRESS = /^[^\s@]+@[^\s@]+$/;

export function isNamedToken(name: string, value: string): boolean {
  if (value.length < MIN_SECRET_LENGTH || /\s/.test(value)) return false;
  return tokensIn(`?${name.replace(/[^\w-]/g, '').slice(-80)}=${encodeURIComponent(value.toWellFormed())}`).length > 0;
}

/** The values that are tokens by their name or their place, and those that may be. */
function tokensOf({ url, parts }: Masked, cookies: string): { named: string[]; unnamed: string[] } {
  const [named, unnamed] = [new Set(tokensInAddress(url)), new Set<string>()];
  const add = (name: string, value = ''): void => {
    if (isNamedToken(name, value)) named.add(value);
    else if (looksLikeToken(value, 8) && !/^(https?:)?\//.test(value)) unnamed.add(value);
  };
  for (const [, name = '', value] of cookies.matchAll(/([^=;\s]+)=([^;]*)/g)) add(name, value);
  for (const node of parts) {
    if (!('tag' in node)) continue;
    if (node.tag === 'meta' && isNamedToken(attributeOf(node, 'name') ?? '', attributeOf(node, 'content') ?? ''))
      named.add(attributeOf(node, 'content') ?? '');
    if (node.tag === 'input' && attributeOf(node, 'type')?.toLowerCase() === 'hidden')
      add(attributeOf(node, 'name') ?? '', attributeOf(node, 'value'));
  }
  const telling = (values: Set<string>): string[] =>
    [...values].filter((value) => !isPlainWords(value) && !isSlug(value)).slice(0, MAX_TOKENS);
  return { named: telling(named), unnamed: telling(unnamed) };
}

export function masksOf(state: Masked, { typed, passwords, cookies }: Known): Masks {
  const { named, unnamed } = tokensOf(state, cookies);
  const words = [...typed, ...passwords].filter(({ length }) => length >= MIN_TYPED_LENGTH);
  const telling = [
    ...named,
    ...passwords.filter(({ length }) => length >= MIN_SECRET_LENGTH),
    ...typed.filter((value) => EMAIL_ADDRESS.test(value)),
  ];
  const long = [...named, ...unnamed, ...words.filter(({ length }) => length >= MIN_LONG_VALUE_LENGTH)];
  const secrets = createMask(telling);
  const longNumbers = numberMask(words, MIN_SECRET_LENGTH);
  return {
    secrets,
    inLinks: createMask([...telling, ...long.filter((value) => !FILE_NAME.test(value))]),
    name: memoized((value) => longNumbers(secrets.apply(value, { tokensOnly: true, keepsLength: true }), 'x')),
    values: createMask([...named, ...unnamed, ...words]),
    longValues: createMask(long),
    // `?page=2` is no echo of a 2 that was once typed.
    typed: new Set([
      ...typed.filter((value) => !/^(.|\d{1,3})$/.test(value)),
      ...passwords.filter(({ length }) => length > 2),
    ]),
    passwords: new Set(passwords),
    numbers: numberMask(words, MIN_TYPED_LENGTH),
    longNumbers,
  };
}
