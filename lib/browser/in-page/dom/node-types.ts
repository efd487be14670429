/**
 * `instanceof` for nodes, whichever frame they come from. A node keeps the prototypes of the frame whose probe saw it
 * first, so a `<style>` that a script has moved out of an iframe is no `instanceof HTMLStyleElement` here.
 */
export function isA<Type extends Node>(type: abstract new () => Type, node: Node | null | undefined): node is Type {
  if (node instanceof type) return true;
  if (!node || (node as unknown) instanceof Node) return false;
  let prototype = Reflect.getPrototypeOf(node);
  while (prototype && Reflect.get(prototype, Symbol.toStringTag) !== type.name)
    prototype = Reflect.getPrototypeOf(prototype);
  return prototype !== null;
}
