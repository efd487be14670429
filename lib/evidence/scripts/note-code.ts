// Reads code: parses it, works out its values, and hands it to each reader of facts.
import type { ReferenceWriter } from '../addresses/references.ts';
import { type FactWriter, placesIn, setOf } from '../facts.ts';
import { askLibraries } from '../libraries/index.ts';
import { noteCssText } from '../text/css-text.ts';
import { noteTag, noteTagsMadeBy } from '../text/tags.ts';
import { noteMember, noteMemberName } from './changes.ts';
import { noteCopies } from './copies.ts';
import { evaluatedAt } from './evaluated.ts';
import { noteExportMaps } from './export-maps.ts';
import { noteKey, noteKeysAsTags } from './keys.ts';
import { flowOf } from './link.ts';
import { noteLoads } from './loads.ts';
import { noteJoin, noteResults, noteString } from './names.ts';
import { noteOtherPages } from './other-pages.ts';
import type { Script } from './script.ts';
import { noteSeparator } from './separators.ts';
import { Speller } from './spellings.ts';
import { noteRegularExpression, noteSuppliedWords } from './supplied.ts';
import { type AnyNode, isKeyed, nameOf, nodesOf, parentOf } from './syntax.ts';
import { noteUnparsedCode, noteUnparsedLoads } from './unparsed.ts';

const MAX_EVAL_DEPTH = 3;
/** The readers look at these, which are a third of a script's nodes. */
const TELLING_NODES = setOf(
  'Literal TemplateLiteral TaggedTemplateExpression BinaryExpression UnaryExpression AssignmentExpression ' +
    'MemberExpression CallExpression NewExpression ImportExpression ObjectExpression Property PropertyDefinition ' +
    'FunctionDeclaration FunctionExpression ClassDeclaration ClassExpression',
);

function noteNode(script: Script, node: AnyNode): void {
  switch (node.type) {
    case 'Literal':
      return node.regex && noteRegularExpression(script.writerAt(node), node.regex.pattern);
    case 'Property':
    case 'PropertyDefinition':
      return noteKey(script, node);
    case 'ObjectExpression':
      return noteKeysAsTags(script, node);
    case 'MemberExpression':
      return noteMember(script, node);
    case 'NewExpression':
      return noteTagsMadeBy(script.writerAt(node), nameOf(node.callee));
    case 'TaggedTemplateExpression':
      return nameOf(node.tag) ? noteTag(script.writerAt(node), nameOf(node.tag)) : undefined;
  }
}

/** Whether a string is a key or the name of a member. Those are read with their object or member. */
function isName(node: AnyNode): boolean {
  const parent = parentOf(node);
  return parent?.type === 'MemberExpression'
    ? parent.property === node
    : isKeyed(parent) && parent.key === node && nameOf(parent) !== '';
}

/** `passedOver` are the nodes that were read as code, or as an export map. */
function noteNames(script: Script, passedOver: Set<AnyNode | undefined>): void {
  const { flow, speller } = script;
  // Working out a join may lose sight of its pieces, so it comes before any string is read.
  for (const join of flow.joins) speller.spell(join);
  noteResults(script);
  for (const value of flow.ownStrings()) {
    const { node, text = '', offset } = value;
    if (!node || isName(node) || passedOver.has(node) || passedOver.has(parentOf(node))) continue;
    const writer = script.writerAt({ start: node.start + offset, end: node.end }, text);
    if (askLibraries((library) => library.isStylesheet?.(node))) noteCssText(writer, text);
    else noteString(writer, value);
    noteSeparator(writer, value);
    noteMemberName(writer, text);
  }
  // These come last, so that a name that is also written out is quoted from there.
  for (const join of flow.joins) if (join.node) noteJoin(script.writerAt(join.node).atIndex(0), join, speller);
}

/** Where code stands that another script holds in a string. */
interface Nesting {
  depth: number;
  line?: number;
  isEnclosed?: boolean;
}

export function noteCode(
  writer: FactWriter,
  references: ReferenceWriter,
  code: string,
  { depth, line, isEnclosed = false }: Nesting = { depth: 0 },
): void {
  const places = placesIn(code, line);
  const all = depth > MAX_EVAL_DEPTH ? undefined : nodesOf(code);
  if (!all) {
    noteUnparsedLoads(references, code, places);
    return noteUnparsedCode(writer.at(places.within(0, code.length)), code);
  }
  const nodes = all.filter(({ type }) => TELLING_NODES.has(type));
  const script: Script = {
    code,
    nodes,
    flow: flowOf(all, isEnclosed),
    speller: new Speller(),
    writerAt: ({ start, end }, text) => writer.at(places.within(start, end, text)),
    lineOf: ({ start }) => places.positionAt(start).line,
  };
  const evaluated = new Set<AnyNode | undefined>();
  for (const node of nodes) {
    const inner = evaluatedAt(node, code);
    if (!inner) continue;
    evaluated.add(inner.holder);
    noteCode(writer, references, inner.code, {
      depth: depth + 1,
      line: script.lineOf(node),
      isEnclosed: inner.isEnclosed,
    });
  }
  noteLoads(references, script);
  const unread = noteExportMaps(script);
  noteNames(script, new Set([...evaluated, ...unread]));
  for (const node of nodes) if (!unread.has(node)) noteNode(script, node);
  noteSuppliedWords(script);
  noteCopies(script);
  noteOtherPages(script);
}
