/**
 * A file in which the proxy has changed an address no longer has its hash. Browsers skip a hash of an algorithm that
 * they do not know, so `"sha384-oqVu…"` becomes `"off384-oqVu…"`, which is as long.
 */
export function withoutIntegrity(text: string): string {
  return text.replace(/(?<=["'`= ])sha(?=(?:256|384|512)-[\w+/\\-]{43})/g, 'off');
}

/** More than a quote, an algorithm's name and as much of a hash as is looked at. */
const HELD_LENGTH = 64;

export async function* withoutIntegrityIn(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let held = '';
  for await (const text of texts) {
    const changed = withoutIntegrity(held + text);
    yield changed.slice(0, -HELD_LENGTH);
    held = changed.slice(-HELD_LENGTH);
  }
  yield held;
}
