// What the DOM's methods and properties, and those that libraries model on jQuery's, can do to a page.
import { type Clues, type Locate, note } from './clues.ts';
import { piecesOf } from './joins.ts';
import { type AnyNode, assignedTo, childOf, nameOf, receiverOf, type Site, stringOf } from './syntax.ts';
import { kebabCase, noteMaking, noteTag, noteWord } from './words.ts';

const names = (list: string): Set<string> => new Set(list.split(' '));

const READERS = names(
  'querySelector querySelectorAll closest matches getElementById getElementsByClassName getElementsByTagName ' +
    'getElementsByName hasClass getAttribute hasAttribute',
);
/** These names are too common to trust, unless the argument looks like a selector. */
const SELECTOR_READERS = names('find children parent parents siblings next prev is not filter has');
const MAKERS = names(
  'createElement createElementNS cloneNode importNode clone parseFromString createContextualFragment',
);
const INSERTERS = names(
  'append appendChild prepend before after insertBefore insertAfter replaceWith replaceChild replaceChildren ' +
    'insertAdjacentElement moveBefore insertNode',
);
const MOVERS = names('appendTo prependTo wrap wrapAll wrapInner unwrap surroundContents');
const MARKUP_WRITERS = names('innerHTML outerHTML insertAdjacentHTML setHTML setHTMLUnsafe html write writeln');
const REMOVERS = names('remove removeChild detach empty text textContent innerText deleteRow deleteCell');
/** The tags that an editor's own commands and shortcuts make. */
const EDITOR_TAGS = 'div p br b i u strike s sub sup font span a img ul ol li blockquote hr';
const TAGS_MADE_BY = new Map([
  ['Image', 'img'],
  ['Option', 'option'],
  ['Audio', 'audio'],
  ['insertRow', 'tr'],
  ['insertCell', 'td'],
  ['createTHead', 'thead'],
  ['createTFoot', 'tfoot'],
  ['createTBody', 'tbody'],
  ['createCaption', 'caption'],
  ['execCommand', EDITOR_TAGS],
  ['contentEditable', EDITOR_TAGS],
  ['designMode', EDITOR_TAGS],
]);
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
]);

/** `reads` if a string goes straight to a call that only looks, and `tells` if to one that only reports. */
export function useOfString({ node, parent }: Site, text: string): 'reads' | 'tells' | undefined {
  const call = parent?.node;
  if (!parent || (call?.type !== 'CallExpression' && call?.type !== 'NewExpression')) return undefined;
  const [name, receiver] = [nameOf(call.callee), receiverOf(call.callee)];
  if (receiver === 'console') return 'tells';
  if (call.arguments[0] !== node) return undefined;
  if (READERS.has(name) || (name === 'contains' && receiver === 'classList')) return 'reads';
  if (!/^[\w\s>]*[.#[]/.test(text) || text.includes('<')) return undefined;
  if (call.callee.type === 'MemberExpression') return SELECTOR_READERS.has(name) ? 'reads' : undefined;
  // A script's own `$` may be any function, one that builds elements too.
  const isLibrary = (assignedTo(parent, name) ?? []).every((value) => !value || nameOf(value.node) === 'jQuery');
  return (name === '$' || name === 'jQuery') && isLibrary && call.arguments.length === 1 ? 'reads' : undefined;
}

/** Whether a value is text or a new element, so that inserting it moves nothing. */
function isNew(site: Site | undefined, steps = 0): boolean {
  if (!site || steps > 2) return false;
  const { node } = site;
  if (node.type === 'Identifier')
    return assignedTo(site, node.name)?.every((value) => isNew(value, steps + 1)) ?? false;
  if (node.type === 'Literal' || node.type === 'NewExpression' || piecesOf(node)) return true;
  if (node.type !== 'CallExpression') return false;
  const { callee } = node;
  const isTemplateCopy = receiverOf(callee) === 'content' || nameOf(node.arguments[0]) === 'content';
  return nameOf(callee).startsWith('create') || isTemplateCopy || stringOf(node.arguments[0])?.startsWith('<') === true;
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

export function noteTagsMadeBy(clues: Clues, name: string, locate: Locate): void {
  for (const tag of TAGS_MADE_BY.get(name)?.split(' ') ?? []) {
    noteTag(clues, tag, locate);
    noteMaking(clues, locate);
  }
}

/** Notes what `x.name` could do, be it read, written or called. */
export function noteMember(clues: Clues, site: Site, locate: Locate): void {
  const { node, parent } = site;
  const name = nameOf(node);
  const given: AnyNode[] | undefined =
    parent?.node.type === 'CallExpression' && parent.node.callee === node ? parent.node.arguments : undefined;
  const written = isWritten(site);
  const attribute = ATTRIBUTES_BEHIND.get(name);

  if (attribute) noteWord(clues, attribute, locate);
  if (name === 'dataset') noteDataset(clues, site, locate);
  // A property that is set may be an attribute, or a key in an object of classes.
  if (written && name) noteWord(clues, name, locate);
  noteTagsMadeBy(clues, name, locate);

  const setsAttribute = /^((set|remove)Attribute|attr|removeAttr)$/.test(name) && given;
  const onlyReads = name === 'attr' && given?.length === 1;
  const overwrites = setsAttribute
    ? !onlyReads && (stringOf(given[0]) ?? 'class') === 'class'
    : written && attribute === 'class';
  const removesUnnamed =
    (name === 'removeClass' || receiverOf(node) === 'classList') && given && name !== 'add' && name !== 'contains';
  if (overwrites || (removesUnnamed && stringOf(given[0]) === undefined)) note(clues.abilities, 'overwrites', locate);

  if (name === 'insertRule' || name === 'addRule') note(clues.abilities, 'inserts-rules', locate);
  if (MAKERS.has(name) || (MARKUP_WRITERS.has(name) && (written || given))) noteMaking(clues, locate);
  const removes = REMOVERS.has(name) && (written || given) && receiverOf(node) !== 'classList';
  if (removes || INSERTERS.has(name) || MOVERS.has(name)) note(clues.abilities, 'reshapes', locate);

  const inserted = /^(insertBefore|replaceChild)$/.test(name) && given?.length === 2 ? given.slice(0, 1) : given;
  const insertsOld = INSERTERS.has(name) && !inserted?.every((argument) => isNew(childOf(site, argument)));
  const copiesMarkup = /^(inner|outer)HTML$/.test(name) ? !written : name === 'html' && given?.length === 0;
  if ((MOVERS.has(name) && given) || insertsOld || copiesMarkup) note(clues.abilities, 'moves', locate);
}
