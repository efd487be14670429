// What a project's files offer each other. Scopes and modules are ignored: a name stands for all that have it.
import { append } from '../../collections/maps.ts';
import type { SourceFile } from './project.ts';
import { allNodes, sassName, type SourceNode } from '../../css/source-tree.ts';

export interface Library {
  /** Sass mixins by name, and Less mixins and rules by their `.name`. */
  mixins: Map<string, SourceNode[]>;
  /** The names of the Less rules that are used as mixins. */
  calledNames: Set<string>;
  globalVariables: Set<string>;
  /** The first Sass function that the text calls and that sets a global variable. */
  setterCalledIn: (text: string) => string | undefined;
}

function mixinNamesOf({ kind, name, members }: SourceNode, isLess: boolean): string[] {
  if (kind === 'mixin') return [name];
  return isLess ? members.flatMap(({ selector }) => /[.#][\w-]+$/.exec(selector) ?? []) : [];
}

const callsIn = (text: string): string[] => (text.match(/[\w-]+(?=\()/g) ?? []).map(sassName);

function settersAmong(functions: SourceNode[]): Set<string> {
  const setters = new Set<string>();
  const sets = ({ text }: SourceNode): boolean =>
    text.includes('!global') || callsIn(text).some((name) => setters.has(name));
  for (let knownCount = -1; knownCount < setters.size;) {
    knownCount = setters.size;
    for (const { name, children } of functions) if (allNodes(children).some(sets)) setters.add(name);
  }
  return setters;
}

export function libraryOf(files: SourceFile[]): Library {
  const mixins: Library['mixins'] = new Map();
  const functions: SourceNode[] = [];
  for (const { nodes, syntax } of files) {
    for (const node of allNodes(nodes)) {
      if (node.kind === 'function') functions.push(node);
      for (const name of mixinNamesOf(node, syntax === 'less')) {
        append(mixins, name, node);
      }
    }
  }
  const variables = files.flatMap(({ nodes }) => nodes.filter(({ kind }) => kind === 'variable'));
  const calls = files.flatMap(({ references }) => references.filter(({ how }) => how === 'call'));
  const setters = settersAmong(functions);
  return {
    mixins,
    calledNames: new Set(calls.map(({ target }) => target)),
    globalVariables: new Set(variables.map(({ name }) => sassName(name))),
    setterCalledIn: (text) => (setters.size > 0 ? callsIn(text).find((name) => setters.has(name)) : undefined),
  };
}
