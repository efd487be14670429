// Finds the requests that a script makes only after a confirmation, or with another method than GET.
import type { Script } from './script.ts';
import { soleValueOf, variableOf } from './scopes.ts';
import { type AnyNode, type Call, isCall, isFunction, nameOf, parentOf, receiverOf, stringOf } from './syntax.ts';

const CONFIRMER = /^\$?(show|ask|open)?confirm(ation|dialog|modal|box|action|delete)?$|^swal$/i;
const OTHER_METHOD = /^(post|put|patch|delete)$/i;
const CLIENT = /^\$$|axios|http|api|client|request|agent|^ky$/i;
/** How many calls of named functions a confirmation is followed through. */
const MAX_CALL_DEPTH = 3;

type Range = Pick<AnyNode, 'start' | 'end'>;

const asks = (node: AnyNode): boolean =>
  isCall(node) && (CONFIRMER.test(nameOf(node.callee)) || /^swal$/i.test(receiverOf(node.callee)));

function leaves(branch: AnyNode | null | undefined): boolean {
  const last = branch?.type === 'BlockStatement' ? branch.body.at(-1) : branch;
  return /^(Return|Throw|Break|Continue)Statement$/.test(last?.type ?? '');
}

/**
 * The code that waits for a question's answer:
 *
 *     if (confirm(q)) { HERE }      confirm(q) && HERE      dialog.confirm(q).then(HERE)
 *     if (!confirm(q)) return; HERE                         const isSure = confirm(q); HERE
 */
function rangeBehind(question: AnyNode): Range {
  let statement = question;
  for (let outer = parentOf(statement); outer && !isFunction(outer); outer = parentOf(outer)) {
    statement = outer;
    if (/Statement$|Declaration$/.test(outer.type)) break;
  }
  const decidesTheRest =
    statement.type === 'IfStatement'
      ? leaves(statement.consequent) || leaves(statement.alternate)
      : statement.type === 'VariableDeclaration' || /^(Await|Assignment)/.test(parentOf(question)?.type ?? '');
  return { start: question.start, end: ((decidesTheRest && parentOf(statement)) || statement).end };
}

/** Gives a test of whether a node runs only once the visitor has confirmed something. */
export function confirmationsIn({ nodes }: Script): (node: AnyNode) => boolean {
  const ranges = nodes.filter(asks).map(rangeBehind);
  const isBehind = (node: AnyNode): boolean => ranges.some(({ start, end }) => start <= node.start && node.end <= end);
  for (let depth = 0; depth < MAX_CALL_DEPTH && ranges.length > 0; depth++) {
    const used = nodes.flatMap((node) => (isCall(node) && isBehind(node) ? [node.callee, ...node.arguments] : []));
    for (const name of used) {
      const code = soleValueOf(name);
      if (isFunction(code) && !isBehind(code) && variableOf(name)?.reads.every(isBehind)) ranges.push(code);
    }
  }
  return isBehind;
}

function propertiesOf(node: AnyNode | undefined, names: RegExp): AnyNode[] {
  if (node?.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((each) => (each.type === 'Property' && names.test(nameOf(each)) ? [each.value] : []));
}

/** Maps and caches have `put` and `delete` too. */
function isNamedForOtherMethod({ callee, arguments: [first, second] }: Call): boolean {
  const name = nameOf(callee);
  if (/^(\$?post|postJSON|sendBeacon)$/.test(name)) return true;
  if (!OTHER_METHOD.test(name)) return false;
  return CLIENT.test(receiverOf(callee)) || ((stringOf(first) ?? '').startsWith('/') && stringOf(second) === undefined);
}

/**
 * The expressions that may be the address of a request with another method than GET:
 *
 *     $.post(HERE)     fetch(HERE, { method: 'PUT' })     xhr.open('POST', HERE)     ajax({ url: HERE, type: 'POST' })
 */
export function addressesSentTo({ flow, speller }: Script, node: AnyNode): AnyNode[] {
  if (!isCall(node)) return [];
  if (isNamedForOtherMethod(node)) return node.arguments.slice(0, 1);
  const options = node.arguments.map((each) => (each.type === 'Identifier' && soleValueOf(each)) || each);
  const isOtherMethod = (value: AnyNode): boolean =>
    speller.spell(flow.valueOf(value)).whole.some((text) => OTHER_METHOD.test(text));
  const hasOtherMethod = options.some(
    (each) => OTHER_METHOD.test(stringOf(each) ?? '') || propertiesOf(each, /^(method|type)$/).some(isOtherMethod),
  );
  if (!hasOtherMethod) return [];
  return options.flatMap((each) =>
    each.type === 'ObjectExpression' ? propertiesOf(each, /^(url|ur[il]|path)$/) : each,
  );
}
