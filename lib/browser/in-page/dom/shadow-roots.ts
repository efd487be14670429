// Tells observers of each shadow root, since an observer of the document sees nothing that happens in one.
import { receiveShadowRoots } from '../hook-channel.ts';
import { allTrees, forgetTrees, isShadowRoot, rememberClosedRoot } from './trees.ts';

const known = new WeakSet<ShadowRoot>();
const listeners: ((root: ShadowRoot) => void)[] = [];

function announce(root: ShadowRoot): void {
  if (known.has(root)) return;
  known.add(root);
  if (root.mode === 'closed') rememberClosedRoot(root);
  for (const listener of listeners) listener(root);
}

receiveShadowRoots((root) => {
  forgetTrees();
  announce(root);
});

export function onShadowRoot(listener: (root: ShadowRoot) => void): void {
  listeners.push(listener);
}

/** The hooks report the roots that scripts attach. Those that the parser made have to be looked for. */
export function findDeclaredRoots(): void {
  for (const tree of allTrees()) if (isShadowRoot(tree)) announce(tree);
}
