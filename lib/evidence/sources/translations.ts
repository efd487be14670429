// Files of translations hold the words of hundreds of languages, and next to no names.
import { HOLES } from '../../contracts/results/source-names.ts';
import type { Note } from './reader.ts';

/** Such as `i18n/api/de.json`, `lang/pt-br/lang.php`, `locales/devise.fr.yml` and `Messages/MessagesDe.php`. */
const TRANSLATION_PATH =
  /(?:^|\/)(?:i18n|l10n|locales?|langs?|languages?|translations?)\/(?:.*[/._]|.*messages)?[a-z]{2,3}(?:[-_][a-z\d]{2,12}){0,3}[/.]/i;
const IDENTIFIER = new RegExp(`^[a-z${HOLES.any}][\\w${Object.values(HOLES).join('')}-]*$`);
const AFTER_A_WORD = /(?<=[^\s:=>"'{[,][,.;!?]? )/y;
const BEFORE_A_WORD = /[,.;!?]? [^\s:=]/y;

function holdsAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** In a file of translations, passes on markup, keys and values such as `rtl` or `btn-wide`, and no word of a sentence. */
export function withoutTranslatedWords(note: Note, path: string, text: string): Note {
  if (!TRANSLATION_PATH.test(path)) return note;
  const isInSentence = (name: string, offset: number): boolean =>
    !/[-_]/.test(name) && (holdsAt(AFTER_A_WORD, text, offset) || holdsAt(BEFORE_A_WORD, text, offset + name.length));
  return (kind, strength, name, offset) => {
    if (kind !== 'any' || (IDENTIFIER.test(name) && !isInSentence(name, offset))) note(kind, strength, name, offset);
  };
}
