// What the DOM's methods and properties, and those that libraries model on jQuery's, can do to a page.
import { type Clues, type Locate, note, setOf } from './clues.ts';
import { piecesOf } from './joins.ts';
import { type AnyNode, assignedTo, childOf, nameOf, receiverOf, type Site, stringOf } from './syntax.ts';
import { noteEditing, noteMaking, noteTagsMadeBy } from './tags.ts';
import { kebabCase, noteWord } from './words.ts';

const MAKERS = setOf(
  'createElement createElementNS cloneNode importNode clone parseFromString createContextualFragment',
);
const INSERTERS = setOf(
  'append appendChild prepend before after insertBefore insertAfter replaceWith replaceChild replaceChildren ' +
    'insertAdjacentElement moveBefore insertNode',
);
const MOVERS = setOf('appendTo prependTo wrap wrapAll wrapInner unwrap surroundContents');
const MARKUP_WRITERS = setOf('innerHTML outerHTML insertAdjacentHTML setHTML setHTMLUnsafe html write writeln');
/** They remove children, or change text and with it `:empty`. */
const RESHAPERS = setOf(
  'remove removeChild detach empty text textContent innerText outerText nodeValue insertAdjacentText appendData ' +
    'replaceData deleteData deleteContents extractContents deleteRow deleteCell',
);
const ATTRIBUTE_SETTERS = setOf('setAttribute removeAttribute toggleAttribute attr removeAttr');
const NEW_NODE_MAKER = /^create(Element(NS)?|TextNode|Comment|DocumentFragment|ContextualFragment)$/;
const ATTRIBUTES_BEHIND = new Map([
  ['classList', 'class'],
  ['className', 'class'],
  ['addClass', 'class'],
  ['toggleClass', 'class'],
  ['removeClass', 'class'],
  ['style', 'style'],
  ['attributeStyleMap', 'style'],
  ['css', 'style'],
  ['htmlFor', 'for'],
  ['relList', 'rel'],
  ['part', 'part'],
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['defaultMuted', 'muted'],
  ['commitStyles', 'style'],
]);
const TELLING_READS = new Set([
  ...ATTRIBUTES_BEHIND.keys(),
  ...MAKERS,
  ...INSERTERS,
  ...MOVERS,
  ...setOf('dataset innerHTML outerHTML insertRule addRule attachShadow'),
]);

/** A variable named `content`, or `this.content`, is more often an element of the page. */
function isTemplateContent(node: AnyNode | undefined): boolean {
  return node?.type === 'MemberExpression' && nameOf(node) === 'content' && node.object.type !== 'ThisExpression';
}

/** Whether a value is text or a new element, so that inserting it moves nothing. */
function isNew(site: Site | undefined, steps = 0): boolean {
  if (!site || steps > 2) return false;
  const { node } = site;
  if (node.type === 'Identifier') {
    // A variable that only starts empty gets its value from another script, such as a handler.
    const values =
      assignedTo(site, node.name)?.filter((value) => value?.node.type !== 'Literal' || value.node.value !== null) ?? [];
    return values.length > 0 && values.every((value) => isNew(value, steps + 1));
  }
  if (node.type === 'Literal' || node.type === 'NewExpression' || piecesOf(node)) return true;
  if (node.type !== 'CallExpression') return false;
  const { callee } = node;
  const copied =
    callee.type === 'MemberExpression' && nameOf(callee) === 'cloneNode' ? callee.object : node.arguments[0];
  const isTemplateCopy = /^(clone|import)Node$/.test(nameOf(callee)) && isTemplateContent(copied);
  return NEW_NODE_MAKER.test(nameOf(callee)) || isTemplateCopy || stringOf(node.arguments[0])?.startsWith('<') === true;
}

function noteDataset(clues: Clues, { node, parent }: Site, locate: Locate): void {
  const member = parent?.node.type === 'MemberExpression' && parent.node.object === node ? parent : undefined;
  if (member && !isWritten(member)) return;
  const key = nameOf(member?.node);
  if (key) noteWord(clues, `data-${kebabCase(key)}`, locate);
  else note(clues.prefixes, 'data-', locate);
}

function isWritten({ node, parent }: Site): boolean {
  const outer = parent?.node;
  if (outer?.type === 'AssignmentExpression') return outer.left === node;
  return outer?.type === 'UpdateExpression' || (outer?.type === 'UnaryExpression' && outer.operator === 'delete');
}

/** `x.name`, with how it is used. `given` are the arguments, if it is called. */
interface Use {
  site: Site;
  name: string;
  receiver: string;
  given: AnyNode[] | undefined;
  written: boolean;
}

function overwrites({ name, receiver, given, written }: Use): boolean {
  if (!given) return written && (ATTRIBUTES_BEHIND.get(name) === 'class' || receiver === 'classList');
  const first = stringOf(given[0]);
  if (ATTRIBUTE_SETTERS.has(name)) return (name !== 'attr' || given.length > 1) && (first ?? 'class') === 'class';
  const removes = name === 'removeClass' || (receiver === 'classList' && name !== 'add' && name !== 'contains');
  return (removes && first === undefined) || name === 'removeAttributeNode' || name === 'removeNamedItem';
}

function reshapes({ name, receiver, given, written }: Use): boolean {
  if (INSERTERS.has(name) || MOVERS.has(name)) return true;
  if (written && (name === 'length' ? receiver === 'options' : name === 'data' && receiver.endsWith('Child')))
    return true;
  return RESHAPERS.has(name) && (written || given !== undefined) && receiver !== 'classList';
}

/** Markup that is read may be written somewhere else, which is as good as a move. */
function moves({ site, name, given, written }: Use): boolean {
  if (name === 'innerHTML' || name === 'outerHTML') return !written;
  if (name === 'html') return given?.length === 0;
  if (MOVERS.has(name) || name === 'getHTML' || name === 'serializeToString') return given !== undefined;
  if (!INSERTERS.has(name)) return false;
  const inserted = /^(insertBefore|replaceChild)$/.test(name) && given?.length === 2 ? given.slice(0, 1) : given;
  return !inserted?.every((argument) => isNew(childOf(site, argument)));
}

function makesEditable({ name, given, written }: Use): boolean {
  if (written) return name === 'contentEditable' || name === 'designMode';
  return given?.length === 2 && stringOf(given[0])?.toLowerCase() === 'contenteditable';
}

/** Notes what `x.name` could do, be it read, written or called. */
export function noteMember(clues: Clues, site: Site, locate: Locate): void {
  const { node, parent } = site;
  const name = nameOf(node);
  const written = isWritten(site);
  const isCalled = parent?.node.type === 'CallExpression' && parent.node.callee === node;
  noteTagsMadeBy(clues, name, locate);
  // Most members are only read, which does nothing but for a few names.
  if (!written && !isCalled && !TELLING_READS.has(name)) return;
  const given = isCalled && 'arguments' in parent.node ? parent.node.arguments : undefined;
  const use: Use = { site, name, receiver: receiverOf(node), given, written };

  const attribute = ATTRIBUTES_BEHIND.get(name);
  if (attribute) noteWord(clues, attribute, locate);
  if (name === 'dataset') noteDataset(clues, site, locate);
  // A property that is set may be an attribute, or a key in an object of classes.
  if (written && name) noteWord(clues, name, locate);

  if (makesEditable(use)) noteEditing(clues, locate);
  if (MAKERS.has(name) || (MARKUP_WRITERS.has(name) && (written || given))) noteMaking(clues, locate);
  if (overwrites(use)) note(clues.abilities, 'overwrites', locate);
  if (reshapes(use)) note(clues.abilities, 'reshapes', locate);
  if (moves(use)) note(clues.abilities, 'moves', locate);
  if (name === 'insertRule' || name === 'addRule') note(clues.abilities, 'inserts-rules', locate);
  if (name === 'attachShadow') note(clues.abilities, 'attaches-shadows', locate);
}

/** Notes what a member could do that is named by a string or a key: `el[a ? 'append' : 'prepend']`, `{ innerHTML }`. */
export function noteMemberName(clues: Clues, name: string, locate: Locate): void {
  // In lower case, the others are everyday words.
  if (name === name.toLowerCase() && name !== 'append' && name !== 'prepend') return;
  const attribute = ATTRIBUTES_BEHIND.get(name);
  if (attribute) noteWord(clues, attribute, locate);
  if (MAKERS.has(name) || MARKUP_WRITERS.has(name)) noteMaking(clues, locate);
  if (RESHAPERS.has(name) || INSERTERS.has(name)) note(clues.abilities, 'reshapes', locate);
  if (INSERTERS.has(name)) note(clues.abilities, 'moves', locate);
}

/** Notes what a script could do with `const { name } = element`. */
export function noteTakenMember(clues: Clues, name: string, locate: Locate): void {
  if (name === 'dataset') note(clues.prefixes, 'data-', locate);
  else if (name === 'style') noteWord(clues, name, locate);
  else noteMemberName(clues, name, locate);
}
