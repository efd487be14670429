// Reads a script: what it could do to a page, and what it would load.
import { withinTime } from '../css/time-limit.ts';
import { type Flow, flowOf } from './class-flow.ts';
import { type Ability, Clues, type Locate, type Locator, locatorFor, note, noteEveryAbility } from './clues.ts';
import { attributeCopyingSite, copiesOf, recallingSite } from './copies.ts';
import { noteMember, noteMemberName, noteTakenMember } from './dom-calls.ts';
import { evaluatedCode } from './evaluated.ts';
import { isInnerJoin, noteJoin, noteReplacement, piecesOf, type Properties, propertiesOf } from './joins.ts';
import { noteQuotedScripts, noteReferences, References } from './references.ts';
import { isPlainList, useOfString } from './string-use.ts';
import { capturedWords, noteSuppliedBy, noteSuppliedClass } from './supplied.ts';
import { type AnyNode, nameOf, receiverOf, type Site, type Sites, sitesOf, stringOf } from './syntax.ts';
import { noteEditing, noteTag, noteTagList, noteTagsMadeBy } from './tags.ts';
import { noteCodeAsText, noteList, noteReading, noteText, noteWord } from './words.ts';

/** A syntax tree takes some forty times the memory of its code. Past this size every word counts. */
const MOST_PARSED_LENGTH = 8 * 2 ** 20;
/** One script must not hold up all pages. Past this, too, every word counts. */
const READING_LIMIT_MS = 15_000;
const MOST_EVALS_DEEP = 3;

export interface Reading {
  clues: Clues;
  references: References;
}

interface Script {
  code: string;
  locator: Locator;
  sites: Sites;
  properties: Properties;
  flow: Flow;
}

const emptyReading = (): Reading => ({ clues: new Clues(), references: new References() });

export function readScript(code: string, limitMs = READING_LIMIT_MS): Reading {
  const read = (noteAll: (reading: Reading, code: string, locator: Locator) => void): Reading => {
    const reading = emptyReading();
    noteAll(reading, code, locatorFor(code));
    return reading;
  };
  return withinTime(limitMs, () => read(noteCode)) ?? read(noteUnparsedCode);
}

/** For text that is not parsed, such as a fragment of HTML or JSON. */
export function readText(text: string): Reading {
  const reading = emptyReading();
  noteUnparsed(reading, text, locatorFor(text));
  return reading;
}

function noteUnparsed({ clues, references }: Reading, text: string, locator: Locator): void {
  noteCodeAsText(clues, text, locator(0, text));
  noteQuotedScripts(references, text);
}

function noteUnparsedCode(reading: Reading, code: string, locator: Locator): void {
  noteUnparsed(reading, code, locator);
  noteEveryAbility(reading.clues, locator(0, code));
}

function noteCode(reading: Reading, code: string, locator: Locator, depth = 0): void {
  const { clues, references } = reading;
  const sites = code.length > MOST_PARSED_LENGTH || depth > MOST_EVALS_DEEP ? undefined : sitesOf(code);
  if (!sites) return noteUnparsedCode(reading, code, locator);
  const script = { code, locator, sites, properties: propertiesOf(sites), flow: flowOf(sites) };
  for (const site of sites.all) noteSite(clues, site, script);
  for (const site of sites.calls) {
    const inner = evaluatedCode(site.node);
    if (inner) noteCode(reading, inner, (_, text) => locator(site.node.start, text), depth + 1);
  }
  // These come last, so that a name that is also written out is quoted from there.
  for (const site of [...sites.sums, ...sites.assignments, ...sites.calls]) noteBuilding(clues, site, script);
  noteUnspelled(clues, script);
  noteReferences(references, sites, script.properties);
}

function excerptOf({ code, locator }: Script, { start, end }: Pick<AnyNode, 'start' | 'end'>): Locate {
  return () => locator(start, code.slice(start, end))(0);
}

/** `user` is the string itself, or the template that it is a piece of. */
function noteString(clues: Clues, user: Site, text: string, at: (text: string) => Locate): void {
  const [outer, use] = [user.parent?.node, useOfString(user, text)];
  if (outer?.type === 'CallExpression' && nameOf(outer.callee) === 'atob') {
    const decoded = Buffer.from(text, 'base64').toString();
    noteCodeAsText(clues, decoded, () => at(decoded)(0));
  } else if (use === 'reads') noteReading(clues, text, at(text));
  else if (use === 'tells') return;
  else if (isPlainList(user)) noteList(clues, text, at(text));
  else {
    noteText(clues, text, at(text));
    if (outer?.type !== 'MemberExpression') noteMemberName(clues, text, at(text));
  }
}

function noteKey(clues: Clues, { node, parent }: Site, locate: Locate): void {
  const name = nameOf(node);
  if (parent?.node.type === 'ObjectPattern') return noteTakenMember(clues, name, locate);
  if (name) noteWord(clues, name, locate);
  const value = 'value' in node ? (node.value as AnyNode | null) : null;
  // A method of that name is the script's own.
  if (value && !('params' in value)) noteMemberName(clues, name, locate);
  const isOn = value?.type === 'UnaryExpression' || (value?.type === 'Literal' && String(value.value) === 'true');
  if (isOn && name.toLowerCase() === 'contenteditable') noteEditing(clues, locate);
}

function noteSite(clues: Clues, site: Site, script: Script): void {
  const { node, parent } = site;
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'string')
        noteString(clues, site, node.value, (text) => script.locator(node.start, text));
      else if (node.regex) {
        noteReading(clues, node.regex.pattern.replace(/\\[a-z]/gi, ' '), excerptOf(script, node));
        for (const word of capturedWords(node.regex.pattern)) noteWord(clues, word, excerptOf(script, node));
      }
      return;
    case 'TemplateElement':
      return (
        parent &&
        noteString(clues, parent, node.value.cooked ?? node.value.raw, (text) => script.locator(node.start, text))
      );
    case 'Property':
    case 'PropertyDefinition':
      return noteKey(clues, site, excerptOf(script, node));
    case 'ObjectExpression':
      return noteTagList(clues, node.properties.map(nameOf), excerptOf(script, node));
    case 'MemberExpression': {
      const locate = excerptOf(script, { start: node.property.start - 1, end: parent?.node.end ?? node.end });
      noteSuppliedBy(clues, nameOf(node), locate);
      return noteMember(clues, site, locate);
    }
    case 'NewExpression':
      return noteTagsMadeBy(clues, nameOf(node.callee), excerptOf(script, node));
    case 'TaggedTemplateExpression':
      return noteTag(clues, nameOf(node.tag), excerptOf(script, node));
  }
}

function noteBuilding(clues: Clues, site: Site, script: Script): void {
  const { node } = site;
  if (node.type === 'CallExpression' && script.flow.classValues.has(node)) {
    noteReplacement(clues, node, excerptOf(script, node));
  }
  if (stringOf(node) === undefined && !isInnerJoin(site) && piecesOf(node) && !useOfString(site, '')) {
    noteJoin(clues, site, script.flow.purposeOf(node), script.properties, excerptOf(script, node));
  }
}

/** Notes how a script could set names that stand in none of its strings. */
function noteUnspelled(clues: Clues, script: Script): void {
  const { code, sites, properties, flow } = script;
  const noteAt = (site: Site | undefined, ability: Ability): void =>
    site && note(clues.abilities, ability, excerptOf(script, site.node));
  for (const setter of flow.setters) for (const ability of copiesOf(setter, code)) noteAt(setter, ability);
  noteAt(recallingSite(flow.setters, code, properties), 'recalls-classes');
  noteAt(attributeCopyingSite(sites), 'copies-attributes');

  for (const node of flow.classValues) noteSuppliedClass(clues, node, excerptOf(script, node));
  if ([...flow.classValues].some((node) => receiverOf(node) === 'constructor')) {
    for (const { node } of sites.definitions)
      if ('id' in node && nameOf(node.id)) noteWord(clues, nameOf(node.id), excerptOf(script, node));
  }
}
