const STRING_COMMENT_OR_ESCAPE = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|/\*.*?\*/|\\.`;
const NAME = String.raw`(?:\\[\da-f]{1,6}\s?|\\.|[\w\u0080-\uffff-])+`;
const TOKENS = new RegExp(String.raw`${STRING_COMMENT_OR_ESCAPE}|\.(${NAME})|[()]`, 'gis');

function unescaped(name: string): string {
  return name.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gis, (_, hex?: string, character?: string) => {
    return character ?? String.fromCodePoint(Math.min(parseInt(hex ?? '', 16), 0x10ffff));
  });
}

/** The classes that a selector spells, for links. `outer` ones are outside `:not()` and the like. */
export function classesIn(selector: string): { name: string; outer: boolean }[] {
  const found: { name: string; outer: boolean }[] = [];
  let depth = 0;
  for (const [token, name] of selector.matchAll(TOKENS)) {
    if (name) found.push({ name: unescaped(name), outer: depth === 0 });
    else if (token === '(') depth++;
    else if (token === ')') depth--;
  }
  return found;
}
