import { Clues, type Locate, locatorFor, note } from './clues.ts';
import { noteMember, noteTagsMadeBy, useOfString } from './dom-calls.ts';
import { isInnerJoin, noteJoin, piecesOf, type Properties, propertiesOf } from './joins.ts';
import { noteReferences, References } from './references.ts';
import { nameOf, type Site, sitesOf, stringOf } from './syntax.ts';
import { noteCodeAsText, noteReading, noteTag, noteText, noteWord } from './words.ts';

/** A syntax tree takes some forty times the memory of its code. Past this size every word counts. */
export const MOST_PARSED_LENGTH = 8 * 2 ** 20;

export interface ScriptReading {
  clues: Clues;
  references: References;
}

/** Code that was not parsed may do anything. */
export function noteEveryAbility(clues: Clues, locate: Locate): void {
  for (const ability of ['creates', 'reshapes', 'moves', 'overwrites', 'inserts-rules'] as const) {
    note(clues.abilities, ability, locate);
  }
}

/** What a script could do to a page, and what it would load. */
export function readScript(code: string): ScriptReading {
  const [clues, references] = [new Clues(), new References()];
  const locator = locatorFor(code);
  const sites = code.length > MOST_PARSED_LENGTH ? undefined : sitesOf(code);
  if (!sites) {
    noteCodeAsText(clues, code, locator(0, code));
    noteEveryAbility(clues, locator(0, code));
    for (const [, path = ''] of code.matchAll(/["'`]([\w./-]+\.m?js)["'`]/g)) references.scriptPaths.add(path);
    return { clues, references };
  }
  const properties = propertiesOf(sites);
  for (const site of sites) {
    noteSite(clues, site, properties, { code, locator });
    noteReferences(references, site);
  }
  return { clues, references };
}

function noteSite(
  clues: Clues,
  site: Site,
  properties: Properties,
  { code, locator }: { code: string; locator: ReturnType<typeof locatorFor> },
): void {
  const { node, parent } = site;
  const asWritten: Locate = () => locator(node.start, code.slice(node.start, node.end))(0);
  const noteString = (user: Site, text: string): void => {
    const use = useOfString(user, text);
    if (use !== 'tells') (use === 'reads' ? noteReading : noteText)(clues, text, locator(node.start, text));
  };

  if (node.type === 'Literal') {
    if (typeof node.value === 'string') noteString(site, node.value);
    else if (node.regex) noteReading(clues, node.regex.pattern.replace(/\\[a-z]/gi, ' '), asWritten);
  } else if (node.type === 'TemplateElement' && parent) noteString(parent, node.value.cooked ?? node.value.raw);
  else if (node.type === 'Property' || node.type === 'PropertyDefinition') {
    if (parent?.node.type !== 'ObjectPattern' && nameOf(node)) noteWord(clues, nameOf(node), asWritten);
  } else if (node.type === 'MemberExpression') {
    noteMember(clues, site, (): ReturnType<Locate> =>
      locator(node.property.start, code.slice(node.property.start - 1, parent?.node.end))(0),
    );
  } else if (node.type === 'NewExpression') noteTagsMadeBy(clues, nameOf(node.callee), asWritten);
  else if (node.type === 'TaggedTemplateExpression') noteTag(clues, nameOf(node.tag), asWritten);
  else if (stringOf(node) === undefined && !isInnerJoin(site) && piecesOf(node) && !useOfString(site, '')) {
    noteJoin(clues, site, properties, asWritten);
  }
}
