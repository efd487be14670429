// Free of imports, so the HTML report bundles it.

const isNameCharacter = (character = ''): boolean => /[\w-]/.test(character);

/** Where a name stands by itself: `nav` is in `.nav>a`, and not in `.nav-link`. -1 if nowhere. */
export function indexOfWholeName(text: string, name: string): number {
  let index = name === '' ? -1 : text.indexOf(name);
  while (index >= 0 && (isNameCharacter(text[index - 1]) || isNameCharacter(text[index + name.length])))
    index = text.indexOf(name, index + 1);
  return index;
}
