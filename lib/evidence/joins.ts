// Works out what strings that are joined to each other, and to values, could spell.
import type { Purpose } from './class-flow.ts';
import { type Clues, type Locate, note } from './clues.ts';
import { type AnyNode, type Assigned, assignedTo, childOf, nameOf, type Site, type Sites, stringOf } from './syntax.ts';
import { noteTag } from './tags.ts';
import { noteText } from './words.ts';

/** Stands for a value that is not known. */
const HOLE = '\0';
const MOST_SPELLINGS = 32;
const MOST_STEPS = 16;
const LONGEST_CONSTANT = 100;
/** Properties are told apart by name alone, so only those that are likely to hold a piece of a class are followed. */
const PIECE_PROPERTY = /prefix|suffix|class|cls|namespace|block|base|^ns$/i;

/** The values of such properties, anywhere in one script. Each may also have one from elsewhere. */
export type Properties = Map<string, Assigned>;

export function propertiesOf(sites: Sites): Properties {
  const properties: Properties = new Map();
  for (const site of [...sites.properties, ...sites.assignments]) {
    const { node } = site;
    const isField = node.type === 'Property' || node.type === 'PropertyDefinition';
    if (!isField && node.type !== 'AssignmentExpression') continue;
    const [name, value] = isField ? [nameOf(node), node.value] : [nameOf(node.left), node.right];
    if (!value || !PIECE_PROPERTY.test(name) || (stringOf(value) === undefined && !piecesOf(value))) continue;
    if (!properties.get(name)?.push(childOf(site, value))) properties.set(name, [undefined, childOf(site, value)]);
  }
  return properties;
}

/** What a node joins, in order: by `+`, a template, `concat` or `join`. Undefined if it is no join. */
export function piecesOf(node: AnyNode): (AnyNode | string)[] | undefined {
  if (node.type === 'TemplateLiteral') {
    return node.quasis.flatMap(({ value }, index) => [value.cooked ?? '', ...node.expressions.slice(index, index + 1)]);
  }
  if (node.type === 'AssignmentExpression') return node.operator === '+=' ? [node.left, node.right] : undefined;
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && nameOf(node.callee) === 'join') {
    const [{ object }, [separator = ',']] = [node.callee, node.arguments];
    const items = object.type === 'ArrayExpression' ? object.elements.map((item) => item ?? '') : [HOLE, HOLE];
    return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
  }
  const reversed: AnyNode[] = [];
  let rest: AnyNode = node;
  for (;;) {
    if (rest.type === 'BinaryExpression' && rest.operator === '+') {
      reversed.push(rest.right);
      rest = rest.left;
    } else if (
      rest.type === 'CallExpression' &&
      rest.callee.type === 'MemberExpression' &&
      nameOf(rest.callee) === 'concat'
    ) {
      for (const argument of rest.arguments.toReversed()) reversed.push(argument);
      rest = rest.callee.object;
    } else return rest === node ? undefined : [rest, ...reversed.reverse()];
  }
}

/** Whether a longer join takes this one in. */
export function isInnerJoin({ node, parent }: Site): boolean {
  const outer = parent?.node;
  if (outer?.type === 'MemberExpression') return node.type !== 'TemplateLiteral' && nameOf(outer) === 'concat';
  return (
    outer?.type === 'BinaryExpression' &&
    outer.operator === '+' &&
    outer.left === node &&
    node.type === 'BinaryExpression'
  );
}

const spellingsByName = new WeakMap<Assigned, string[]>();

function spellingsOf(site: Site | undefined, properties: Properties, steps: number): string[] {
  if (!site || steps > MOST_STEPS) return [HOLE];
  const { node } = site;
  const anyOf = (sites: (Site | undefined)[]): string[] => {
    if (sites.length === 0 || sites.length > MOST_SPELLINGS) return [HOLE];
    const all = [...new Set(sites.flatMap((next) => spellingsOf(next, properties, steps + 1)))];
    return all.length > MOST_SPELLINGS ? [HOLE] : all.map(edgesOf);
  };
  const text = stringOf(node) ?? (node.type === 'Literal' && typeof node.value === 'number' ? node.raw : undefined);
  if (text !== undefined) return [text];
  if (node.type === 'Identifier' || node.type === 'MemberExpression') {
    const assigned = node.type === 'Identifier' ? assignedTo(site, node.name) : properties.get(nameOf(node));
    if (!assigned) return [HOLE];
    // A variable or property that is made from itself is unknown there.
    if (!spellingsByName.has(assigned)) spellingsByName.set(assigned, [HOLE]).set(assigned, anyOf(assigned));
    return spellingsByName.get(assigned) ?? [HOLE];
  }
  if (node.type === 'ConditionalExpression')
    return anyOf([childOf(site, node.consequent), childOf(site, node.alternate)]);
  if (node.type === 'LogicalExpression') return anyOf([childOf(site, node.left), childOf(site, node.right)]);
  const pieces = piecesOf(node);
  return pieces ? joined(site, pieces, properties, steps + 1) : [HOLE];
}

/** What an expression may spell, each cut where a value is not known. */
export function patternsOf(site: Site, properties: Properties): string[][] {
  return spellingsOf(site, properties, 0).map((spelling) => spelling.split(HOLE));
}

/** Only the ends of a long text can join with anything. */
function edgesOf(text: string): string {
  if (text.length <= 2 * LONGEST_CONSTANT) return text;
  return `${text.slice(0, LONGEST_CONSTANT).replace(/\s\S*$/, '')} ${text.slice(-LONGEST_CONSTANT).replace(/^\S*\s/, '')}`;
}

/** Each finished name is handed to `onFinished` early, so that a long join does not multiply its spellings. */
function joined(
  site: Site,
  pieces: (AnyNode | string)[],
  properties: Properties,
  steps: number,
  onFinished?: (text: string) => void,
): string[] {
  let spellings = [''];
  for (const piece of pieces) {
    let next = typeof piece === 'string' ? [piece] : spellingsOf(childOf(site, piece), properties, steps);
    if (spellings.length * next.length > MOST_SPELLINGS * 4) next = [HOLE];
    spellings = spellings.flatMap((before) => next.map((after) => before + edgesOf(after)));
    if (!onFinished) continue;
    const unfinished = spellings.map((text) => {
      const cut = text.search(/\s\S*$/) + 1;
      if (cut > 0) onFinished(text.slice(0, cut));
      return edgesOf(text.slice(cut));
    });
    spellings = [...new Set(unfinished)];
  }
  return spellings;
}

function notePattern(clues: Clues, pattern: string, purpose: Purpose, locate: Locate): void {
  const separators = { class: [clues.joins, clues.classJoins], unknown: [clues.joins], other: [] }[purpose];
  const pieces = pattern.toLowerCase().split(HOLE);
  for (const [index, piece] of pieces.entries()) {
    const [isLed, isFollowed] = [index > 0, index < pieces.length - 1];
    // A lone dash at either end is most often a minus sign.
    const isSeparator = /^(--|__)$/.test(piece) || (/^[-_]$/.test(piece) && isLed && isFollowed);
    if (isSeparator) for (const kept of separators) note(kept, piece, locate);
    else if (piece === '' && isLed && isFollowed && purpose === 'class') note(clues.classJoins, piece, locate);
    // Digits alone come from sums far more often than from names.
    else if (/[a-z\P{ASCII}]|[-_]\d|\d[-_]/u.test(piece)) {
      note(isLed ? (isFollowed ? clues.infixes : clues.suffixes) : clues.prefixes, piece, locate);
      if (purpose === 'class' && isLed !== isFollowed) note(clues.classAffixes, piece, locate);
    }
  }
}

/** Notes the names, and the pieces of names, that one join could give. */
export function noteJoin(clues: Clues, site: Site, purpose: Purpose, properties: Properties, locate: Locate): void {
  const atStart: Locate = () => locate(0);
  const take = (text: string): void => {
    if (!text.includes(HOLE)) return noteText(clues, text, atStart);
    // Headings are the only tags that are numbered.
    if (/(?:^|<)h\0/.test(text)) for (const level of '123456') noteTag(clues, `h${level}`, atStart);
    for (const { 0: chunk, index } of text.matchAll(/[^\s"'<>=]+/g)) {
      if (!chunk.includes(HOLE)) noteText(clues, chunk, atStart);
      const attribute = /([\w-]+)=["']?$/.exec(text.slice(Math.max(0, index - 20), index))?.[1];
      const meant =
        attribute === 'class' ? 'class' : /^(id|for|href|src|name)$/.test(attribute ?? '') ? 'other' : purpose;
      for (const name of new Set([chunk, ...chunk.split(/[.#]/)])) {
        if (name.includes(HOLE)) notePattern(clues, name, meant, atStart);
      }
    }
  };
  joined(site, piecesOf(site.node) ?? [], properties, 0, take).forEach(take);
}

/** `className.replace('up', 'down')` can make any class that has `down` as one of its parts. */
export function noteReplacement(clues: Clues, node: AnyNode, locate: Locate): void {
  if (node.type !== 'CallExpression' || !/^replace(All)?$/.test(nameOf(node.callee))) return;
  const part = stringOf(node.arguments[1])?.toLowerCase();
  if (part === undefined || !/^[a-z\d]+$/.test(part)) return;
  for (const separator of '-_') {
    note(clues.prefixes, part + separator, locate);
    note(clues.suffixes, separator + part, locate);
    note(clues.infixes, separator + part + separator, locate);
  }
}
