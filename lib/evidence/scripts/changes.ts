// What the methods and properties of the DOM, and of the libraries that we know, can do to a page.
import type { Strength } from '../../contracts/results/verdict.ts';
import type { FactWriter } from '../facts.ts';
import { askLibraries, LIBRARIES } from '../libraries/index.ts';
import type { Library, MemberRole, Origin } from '../libraries/library.ts';
import { ANY } from '../pattern.ts';
import { makesTags, noteEditing, noteMaking, noteTagsMadeBy } from '../text/tags.ts';
import { kebabCase, noteWord } from '../text/words.ts';
import type { Script } from './script.ts';
import {
  type AnyNode,
  callOf,
  isWritten,
  nameOf,
  type NodeOf,
  objectOf,
  parentOf,
  receiverOf,
  stringOf,
} from './syntax.ts';
import { sourcesOf, type Value } from './value.ts';

const DOM_MEMBERS: Library['members'] = {
  makes: 'createElement createElementNS cloneNode importNode parseFromString createContextualFragment',
  inserts:
    'append appendChild prepend before after insertBefore replaceWith replaceChild replaceChildren ' +
    'insertAdjacentElement moveBefore insertNode',
  moves: 'surroundContents getHTML serializeToString',
  markup: 'innerHTML outerHTML insertAdjacentHTML setHTML setHTMLUnsafe write writeln',
  // They remove children, or change text and with it `:empty`.
  reshapes:
    'remove removeChild textContent innerText outerText nodeValue insertAdjacentText appendData replaceData ' +
    'deleteData deleteContents extractContents deleteRow deleteCell',
  'sets-attribute': 'setAttribute removeAttribute toggleAttribute',
  class: 'classList className',
  style: 'style attributeStyleMap commitStyles',
};
const ROLES = new Map(
  [DOM_MEMBERS, ...LIBRARIES.map(({ members }) => members)]
    .flatMap((members = {}) => Object.entries(members))
    .flatMap(([role, names]) => names.split(' ').map((name) => [name, role as MemberRole] as const)),
);
const ATTRIBUTES_BEHIND = new Map([
  ['htmlFor', 'for'],
  ['relList', 'rel'],
  ['part', 'part'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['defaultMuted', 'muted'],
]);
const TELLING_READ = /^(dataset|insertRule|addRule|attachShadow)$/;
const NODE_MAKER = /^create(Element(NS)?|TextNode|Comment|DocumentFragment|ContextualFragment)$/;
const FINDER = /^(querySelector|getElementById|closest|target|currentTarget|relatedTarget|activeElement)$/;

export const roleOf = (name: string): MemberRole | undefined => ROLES.get(name);

/** Notes the attribute that a property or method of another name sets. */
export function noteAttributeBehind(writer: FactWriter, name: string): void {
  const role = roleOf(name);
  const attribute = role === 'class' || role === 'style' ? role : ATTRIBUTES_BEHIND.get(name);
  if (attribute) writer.name('attribute', attribute);
}

/** A variable named `content`, or `this.content`, is more often an element of the page. */
function isTemplateContent(node: AnyNode | undefined): boolean {
  return node?.type === 'MemberExpression' && nameOf(node) === 'content' && node.object.type !== 'ThisExpression';
}

function originOf(script: Script, { node, text, pieces }: Value): Origin | undefined {
  if (text !== undefined || pieces || node?.type === 'Literal' || node?.type === 'NewExpression') return 'new';
  if (!node) return undefined;
  const known = askLibraries((library) => library.originOf?.(node));
  if (known) return known;
  if (node.type === 'MemberExpression' && nameOf(node) === 'firstChild') {
    // Markup is parsed in a new element, and then taken out of it.
    const isMade = (source: Value): boolean =>
      source.node?.type === 'CallExpression' && NODE_MAKER.test(nameOf(source.node.callee));
    if (sourcesOf(script.flow.valueOf(node.object)).some(isMade)) return 'new';
  }
  if (node.type !== 'CallExpression') return FINDER.test(nameOf(node)) ? 'found' : undefined;
  const name = nameOf(node.callee);
  if (/^(clone|import)Node$/.test(name)) {
    return isTemplateContent(name === 'cloneNode' ? objectOf(node.callee) : node.arguments[0]) ? 'new' : 'found';
  }
  return NODE_MAKER.test(name) ? 'new' : FINDER.test(name) ? 'found' : undefined;
}

/** How sure it is that inserting a value gives an element of the page another place. Undefined if it does not. */
function strengthOfMove(script: Script, inserted: AnyNode): Strength | undefined {
  const origins = sourcesOf(script.flow.valueOf(inserted)).map((source) => originOf(script, source));
  if (origins.includes('found')) return 'name';
  const staysInPlace =
    origins.includes('rendered') || (origins.length > 0 && origins.every((origin) => origin === 'new'));
  return staysInPlace ? undefined : 'guess';
}

/** `x.name`, with how it is used. `given` are the arguments, if it is called. */
interface Use {
  node: NodeOf<'MemberExpression'>;
  name: string;
  role: MemberRole | undefined;
  given: AnyNode[] | undefined;
  written: boolean;
}

function overwrites({ node, name, role, given, written }: Use): boolean {
  const isOfClassList = receiverOf(node) === 'classList';
  if (!given) return written && (role === 'class' || isOfClassList);
  const first = stringOf(given[0]);
  if (role === 'sets-attribute') return (name !== 'attr' || given.length > 1) && (first ?? 'class') === 'class';
  const removes = name === 'removeClass' || (isOfClassList && name !== 'add' && name !== 'contains');
  return (removes && first === undefined) || name === 'removeAttributeNode' || name === 'removeNamedItem';
}

function reshapes({ node, name, role, given, written }: Use): boolean {
  const receiver = receiverOf(node);
  if (role === 'inserts' || role === 'is-inserted' || role === 'moves') return true;
  if (written && (name === 'length' ? receiver === 'options' : name === 'data' && receiver.endsWith('Child')))
    return true;
  return role === 'reshapes' && (written || given !== undefined) && receiver !== 'classList';
}

function moves(script: Script, { node, name, role, given, written }: Use): (Strength | undefined)[] {
  // Markup that is read may be written somewhere else, which is as good as a move.
  if (role === 'markup')
    return (/^(inn|out)erHTML$/.test(name) ? !written : name === 'html' && given?.length === 0) ? ['name'] : [];
  if (role === 'moves') return given ? ['name'] : [];
  // Nothing in the head is shown.
  if ((role !== 'inserts' && role !== 'is-inserted') || receiverOf(node) === 'head') return [];
  if (!given) return ['guess'];
  const takesTwo = /^(insertBefore|replaceChild)$/.test(name) && given.length === 2;
  // With one argument, jQuery's `insertBefore` and `insertAfter` move their receiver.
  const movesReceiver = role === 'is-inserted' || (/^insert(Before|After)$/.test(name) && given.length === 1);
  return (movesReceiver ? [node.object] : takesTwo ? given.slice(0, 1) : given).map((each) =>
    strengthOfMove(script, each),
  );
}

function makesEditable({ name, given, written }: Use): boolean {
  if (written) return name === 'contentEditable' || name === 'designMode';
  return given?.length === 2 && stringOf(given[0])?.toLowerCase() === 'contenteditable';
}

function noteDataset(writer: FactWriter, node: AnyNode): void {
  const member = objectOf(parentOf(node)) === node ? parentOf(node) : undefined;
  if (member && !isWritten(member)) return;
  if (nameOf(member)) writer.name('attribute', `data-${kebabCase(nameOf(member))}`);
  else writer.pattern('attribute', ['data-', ANY], member ? 'pattern' : 'guess');
}

/** A property that is set may be an attribute, or a key in an object of classes. */
function noteWrittenName(writer: FactWriter, name: string): void {
  noteWord(writer.weakened('guess'), 'any', name);
  writer.name('attribute', /^aria[A-Z]/.test(name) ? `aria-${name.slice('aria'.length)}` : name);
}

/** Notes what `x.name` could do, be it read, written or called. */
export function noteMember(script: Script, node: NodeOf<'MemberExpression'>): void {
  const name = nameOf(node);
  const use: Use = { node, name, role: roleOf(name), given: callOf(node)?.arguments, written: isWritten(node) };
  const { role, given, written } = use;
  // Most members are only read, which does nothing but for a few names.
  if (!written && !given && !role && !ATTRIBUTES_BEHIND.has(name) && !TELLING_READ.test(name) && !makesTags(name))
    return;
  const writer = script.writerAt({ start: node.property.start - 1, end: parentOf(node)?.end ?? node.end });
  noteTagsMadeBy(writer, name);
  noteAttributeBehind(writer, name);
  if (name === 'dataset') noteDataset(writer, node);
  if (written && name) noteWrittenName(writer, name);
  if (makesEditable(use)) noteEditing(writer);
  if (role === 'makes' || (role === 'markup' && (written || given))) noteMaking(writer);
  if (overwrites(use)) writer.change('overwrites');
  if (reshapes(use)) writer.change('reshapes');
  for (const strength of moves(script, use)) if (strength) writer.change('moves', strength);
  if (name === 'insertRule' || name === 'addRule') writer.change('inserts-rules');
  if (name === 'attachShadow') writer.change('attaches-shadows');
}

/** Notes what a member could do that is named by a string or a key: `el[a ? 'append' : 'prepend']`, `{ innerHTML }`. */
export function noteMemberName(writer: FactWriter, name: string): void {
  // In lower case, the others are everyday words.
  if (name === name.toLowerCase() && name !== 'append' && name !== 'prepend') return;
  const role = roleOf(name);
  noteAttributeBehind(writer, name);
  if (role === 'makes' || role === 'markup') noteMaking(writer);
  if (role === 'reshapes' || role === 'inserts' || role === 'is-inserted') writer.change('reshapes');
  if (role === 'inserts' || role === 'is-inserted') writer.change('moves', 'guess');
}

/** Notes what a script could do with `const { name } = element`. */
export function noteTakenMember(writer: FactWriter, name: string): void {
  if (name === 'dataset') writer.pattern('attribute', ['data-', ANY], 'guess');
  else if (name === 'style') writer.name('attribute', name);
  else noteMemberName(writer, name);
}
