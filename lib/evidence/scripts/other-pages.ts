// Tells whether a script puts markup that it has fetched, such as another page of the site, into this page.
import { roleOf } from './changes.ts';
import { isInLibraryLoader, loadAt } from './loads.ts';
import { variableOf } from './scopes.ts';
import type { Script } from './script.ts';
import { type AnyNode, isCall, isFunction, nameOf, objectOf, parentOf, stringOf } from './syntax.ts';
import { ingredientsOf } from './value.ts';

const PARSER = /^(parseFromString|parseHTML(Unsafe)?|createContextualFragment|\$|jQuery)$/;

/** The expressions that are read as markup here. */
function markupAt(node: AnyNode): AnyNode[] {
  if (node.type === 'AssignmentExpression') return roleOf(nameOf(node.left)) === 'markup' ? [node.right] : [];
  if (!isCall(node)) return [];
  const name = nameOf(node.callee);
  return PARSER.test(name) || roleOf(name) === 'markup' || roleOf(name) === 'inserts' ? node.arguments : [];
}

/** The call that a function is given to, as in `get(url, done)`, `ajax({ success })` or `fetch(url).then(done)`. */
function takerOf(callback: AnyNode): AnyNode | undefined {
  const parent = parentOf(callback);
  return parent?.type === 'Property' ? parentOf(parentOf(parent)) : parent;
}

function isFetched(script: Script, node: AnyNode | undefined): boolean {
  if (node?.type === 'MemberExpression') return /^response(Text|XML)?$/.test(nameOf(node));
  if (node?.type === 'CallExpression')
    return nameOf(node.callee) === 'text' && parentOf(node)?.type === 'AwaitExpression';
  const callback = parentOf(variableOf(node)?.writes[0]);
  for (let call = isFunction(callback) ? takerOf(callback) : undefined; isCall(call); call = objectOf(call.callee)) {
    if (loadAt(script, call)?.kind === 'text') return true;
  }
  return false;
}

function takesInMarkup(script: Script, node: AnyNode): boolean {
  if (node.type === 'AssignmentExpression' && nameOf(node.left) === 'responseType')
    return stringOf(node.right) === 'document';
  if (isCall(node) && loadAt(script, node)?.kind === 'page') return true;
  return markupAt(node).some((markup) =>
    ingredientsOf(script.flow.valueOf(markup)).some(
      ({ node: source }) => source && isFetched(script, source) && !isInLibraryLoader(source),
    ),
  );
}

/** A router's answer goes through too many hands to follow, but every one fetches, parses and changes the address. */
function routerIn({ code, nodes }: Script): AnyNode | undefined {
  if (!/pushState|\bnavigation\.addEventListener/.test(code) || !/\bfetch\b|XMLHttpRequest|\.ajax\b/.test(code))
    return undefined;
  return nodes.find(
    (node) =>
      isCall(node) &&
      (/^parseHTMLUnsafe$/.test(nameOf(node.callee)) ||
        (nameOf(node.callee) === 'parseFromString' && !stringOf(node.arguments[1])?.includes('xml')) ||
        (nameOf(node.callee) === 'createElement' && stringOf(node.arguments[0]) === 'html')),
  );
}

export function noteOtherPages(script: Script): void {
  const node = script.nodes.find((each) => takesInMarkup(script, each) && !isInLibraryLoader(each)) ?? routerIn(script);
  if (node) script.writerAt(node).change('takes-in-pages');
}
