/**
 * A file in which the proxy has changed an address no longer has its hash. Browsers skip a hash of an algorithm that
 * they do not know, so `"sha384-oqVu…"` becomes `"off384-oqVu…"`, which is as long.
 */
export function withoutIntegrity(text: string): string {
  return text.replace(/(?<=["'`= ])sha(?=(?:256|384|512)-[\w+/\\-]{43})/g, 'off');
}
