// Notes what is typed, so that the writer can mask it wherever a page repeats it.
import { holdsText } from './describe.ts';
import { attributeOf, tagOf, textOf } from './dom.ts';

const MAX_VALUES = 200;
const MAX_VALUE_LENGTH = 2000;
const SECRET_FIELD = /passw|passcode|secret|token|one-time-code|\bcc-(number|csc)|(\b|_)(cv[cv]|t?otp|pin)(\b|_)/i;
/** Their values are chosen, and pages show them as ordinary numbers and names. */
const CHOSEN_INPUT = /^(range|color|file)$/;

export interface Typing {
  /** Reads a field after an `input` event. Without one, only a password counts. */
  read(field: Element, wasTyped: boolean): void;
  /** Keeps the values as they are now, since a held moment may show half a word. */
  keep(): void;
  hasNews(): boolean;
  take(): { typed: string[]; passwords: string[] };
}

export function createTyping(): Typing {
  const latest = new Map<Element, { value: string; isSecret: boolean }>();
  const [typed, passwords] = [new Set<string>(), new Set<string>()];
  let hasNews = false;

  function keepOne({ value, isSecret }: { value: string; isSecret: boolean }): void {
    const values = isSecret ? passwords : typed;
    values.delete(value);
    if (value !== '') values.add(value);
    if (values.size > MAX_VALUES) values.delete(values.values().next().value as string);
  }

  function keep(): void {
    latest.forEach((entry, field) => {
      keepOne(entry);
      if (!field.isConnected) latest.delete(field);
    });
  }

  return {
    read(field, wasTyped) {
      const input = field as HTMLInputElement;
      const isField = /^(input|textarea)$/.test(tagOf(field));
      if (isField ? !holdsText(input) || CHOSEN_INPUT.test(input.type) : !input.isContentEditable) return;
      const before = latest.get(field);
      const names = ['type', 'name', 'autocomplete'].map((name) => attributeOf(field, name)).join(' ');
      // "Show password" changes the type.
      const isSecret = before?.isSecret === true || SECRET_FIELD.test(names);
      if (!wasTyped && !isSecret) return;
      const value = (isField ? input.value : (textOf(field) ?? '')).trim().slice(0, MAX_VALUE_LENGTH);
      if (value === (before?.value ?? '')) return;
      if (before && !value.startsWith(before.value)) keepOne(before);
      latest.set(field, { value, isSecret });
      hasNews = true;
    },
    keep,
    hasNews: () => hasNews,
    take() {
      keep();
      hasNews = false;
      return { typed: [...typed], passwords: [...passwords] };
    },
  };
}
