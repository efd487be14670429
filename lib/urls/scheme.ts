// A browser skips spaces and control characters before a URL, and tabs and line breaks anywhere in it.
const SCHEME = /^[\0- ]*([a-z][a-z\d+.\t\n\r-]*):/i;

/** The scheme of an address as a browser reads it: ` Java\nScript:go()` has `javascript`. */
export function schemeOf(address: string): string | undefined {
  return SCHEME.exec(address)?.[1]
    ?.replace(/[\t\n\r]/g, '')
    .toLowerCase();
}

export const isScriptUrl = (address: string): boolean => schemeOf(address) === 'javascript';
