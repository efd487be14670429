// Hands the probe each shadow root that a script attaches, and notes the calls that can make one unseen.
import { shadowRootSender } from '../hook-channel.ts';
import { afterCall, answer } from './built-ins.ts';

/** `innerHTML` and `insertAdjacentHTML` leave a `<template shadowrootmode>` as it is. These make a root of it. */
const PARSES_ROOTS = /^(write|writeln|\w+HTMLUnsafe|(?!get|insertAdjacent|inner|outer)\w+HTML)$/;

export function reportShadowRoots(): void {
  const send = shadowRootSender();
  let makesUnseenRoots = false;
  afterCall(Element.prototype, 'attachShadow', (_, result) => {
    const root = result as ShadowRoot;
    makesUnseenRoots ||= root.clonable;
    send(root);
  });
  for (const owner of [Element.prototype, ShadowRoot.prototype, Document.prototype, Document]) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (PARSES_ROOTS.test(name)) afterCall(owner, name, () => (makesUnseenRoots = true));
    }
  }
  answer('makes-unseen-roots', () => makesUnseenRoots);
}
