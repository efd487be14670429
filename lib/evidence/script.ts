import { copiesClasses, copiesText, isPlainList, type Purpose, purposesOf } from './class-flow.ts';
import { Clues, type Locate, locatorFor, note } from './clues.ts';
import { noteMember, noteTagsMadeBy, useOfString } from './dom-calls.ts';
import { isInnerJoin, noteJoin, noteReplacement, piecesOf, type Properties, propertiesOf } from './joins.ts';
import { type References, referencesIn, referencesInText } from './references.ts';
import { type AnyNode, nameOf, type Site, sitesOf, stringOf } from './syntax.ts';
import { noteList, noteCodeAsText, noteReading, noteTag, noteText, noteWord } from './words.ts';

/** A syntax tree takes some forty times the memory of its code. Past this size every word counts. */
const MOST_PARSED_LENGTH = 8 * 2 ** 20;

export interface ScriptReading {
  clues: Clues;
  references: References;
}

interface Script {
  code: string;
  locator: ReturnType<typeof locatorFor>;
  properties: Properties;
  purposeOf: (node: AnyNode) => Purpose;
}

/** Code that was not parsed may do anything. */
export function noteEveryAbility(clues: Clues, locate: Locate): void {
  for (const ability of ['creates', 'reshapes', 'moves', 'overwrites', 'inserts-rules'] as const) {
    note(clues.abilities, ability, locate);
  }
}

/** What a script could do to a page, and what it would load. */
export function readScript(code: string): ScriptReading {
  const clues = new Clues();
  const locator = locatorFor(code);
  const sites = code.length > MOST_PARSED_LENGTH ? undefined : sitesOf(code);
  if (!sites) {
    noteCodeAsText(clues, code, locator(0, code));
    noteEveryAbility(clues, locator(0, code));
    return { clues, references: referencesInText(code) };
  }
  const script = { code, locator, properties: propertiesOf(sites), purposeOf: purposesOf(sites) };
  for (const site of sites) noteSite(clues, site, script);
  // These come last, so that a name that is also written out is quoted from there.
  for (const site of sites) noteBuilding(clues, site, script);
  return { clues, references: referencesIn(sites, script.properties) };
}

function noteSite(clues: Clues, site: Site, script: Script): void {
  const { node, parent } = site;
  const { locator } = script;
  const quoting = (start: number, end = node.end): Locate => excerptOf(script, start, end);
  const noteString = (user: Site, text: string): void => {
    const use = useOfString(user, text);
    if (user.parent?.node.type === 'CallExpression' && nameOf(user.parent.node.callee) === 'atob') {
      const decoded = Buffer.from(text, 'base64').toString();
      noteCodeAsText(clues, decoded, () => locator(node.start, decoded)(0));
    } else if (!use && isPlainList(user)) noteList(clues, text, locator(node.start, text));
    else if (use !== 'tells') (use === 'reads' ? noteReading : noteText)(clues, text, locator(node.start, text));
  };

  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'string') noteString(site, node.value);
      else if (node.regex) noteReading(clues, node.regex.pattern.replace(/\\[a-z]/gi, ' '), quoting(node.start));
      return;
    case 'TemplateElement':
      return parent && noteString(parent, node.value.cooked ?? node.value.raw);
    case 'Property':
    case 'PropertyDefinition':
      if (parent?.node.type !== 'ObjectPattern' && nameOf(node)) noteWord(clues, nameOf(node), quoting(node.start));
      return;
    case 'MemberExpression':
      return noteMember(clues, site, quoting(node.property.start - 1, parent?.node.end));
    case 'NewExpression':
      return noteTagsMadeBy(clues, nameOf(node.callee), quoting(node.start));
    case 'TaggedTemplateExpression':
      return noteTag(clues, nameOf(node.tag), quoting(node.start));
  }
}

function noteBuilding(clues: Clues, site: Site, script: Script): void {
  const { node } = site;
  if (copiesClasses(site, script.code))
    note(clues.abilities, 'copies-classes', excerptOf(script, node.start, node.end));
  if (copiesText(site)) note(clues.abilities, 'copies-text', excerptOf(script, node.start, node.end));
  if (node.type === 'CallExpression' && script.purposeOf(node) === 'class') {
    noteReplacement(clues, node, excerptOf(script, node.start, node.end));
  }
  if (stringOf(node) === undefined && !isInnerJoin(site) && piecesOf(node) && !useOfString(site, '')) {
    noteJoin(clues, site, script.purposeOf(node), script.properties, excerptOf(script, node.start, node.end));
  }
}

function excerptOf({ code, locator }: Script, start: number, end: number): Locate {
  return () => locator(start, code.slice(start, end))(0);
}
