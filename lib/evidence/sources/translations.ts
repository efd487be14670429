// Files of translations hold the words of hundreds of languages, and next to no names.
import type { FactSink } from '../facts.ts';
import { markedText, MARKS } from '../pattern.ts';

/** Such as `i18n/api/de.json`, `lang/pt-br/lang.php`, `locales/devise.fr.yml` and `Messages/MessagesDe.php`. */
const TRANSLATION_PATH =
  /(?:^|\/)(?:i18n|l10n|locales?|langs?|languages?|translations?)\/(?:.*[/._]|.*messages)?[a-z]{2,3}(?:[-_][a-z\d]{2,12}){0,3}[/.]/i;
const IDENTIFIER = new RegExp(`^[a-z${MARKS}][\\w${MARKS}-]*$`);
const AFTER_A_WORD = /(?<=[^\s:=>"'{[,][,.;!?]? )/y;
const BEFORE_A_WORD = /[,.;!?]? [^\s:=]/y;

function holdsAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** In a file of translations, passes on markup, keys and values such as `rtl` or `btn-wide`, and no word of a sentence. */
export function withoutTranslatedWords(sink: FactSink, path: string, text: string): FactSink {
  if (!TRANSLATION_PATH.test(path)) return sink;
  const isInSentence = (name: string, offset: number): boolean =>
    !/[-_]/.test(name) && (holdsAt(AFTER_A_WORD, text, offset) || holdsAt(BEFORE_A_WORD, text, offset + name.length));
  return (claim, strength, offset, locate) => {
    const name = claim.kind === 'any' ? markedText(claim.pattern) : undefined;
    if (name === undefined || (IDENTIFIER.test(name) && !isInSentence(name, offset)))
      sink(claim, strength, offset, locate);
  };
}
