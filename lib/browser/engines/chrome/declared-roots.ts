// The hooks hand the probe each shadow root that a script attaches. One that the parser makes from
// `<template shadowrootmode=closed>` shows only when the whole document is written out, which few pages need.
import type { CDPSession } from 'puppeteer-core';
import type { Frame } from '../../engine.ts';

/** Returns a test that is false only if the main frame surely has no closed shadow root unknown to the probe. */
export function watchForUnknownRoots(session: CDPSession): (main: Frame) => Promise<boolean> {
  let htmlRequestId: string | undefined;
  session.on('Page.frameNavigated', ({ frame }) => {
    // A document's request has the id of its loader.
    if (frame.parentId === undefined) htmlRequestId = frame.mimeType === 'text/html' ? frame.loaderId : undefined;
  });
  // A script can use the functions of a frame, whose hooks report to that frame's probe.
  session.on('Page.frameAttached', () => (htmlRequestId = undefined));

  const isDeclaredIn = (requestId: string): Promise<boolean> =>
    session.send('Network.searchInResponseBody', { requestId, query: 'shadowrootmode', caseSensitive: false }).then(
      ({ result }) => result.length > 0,
      () => true,
    );
  return async (main) =>
    htmlRequestId === undefined ||
    (await Promise.all([isDeclaredIn(htmlRequestId), main.call('ask', 'makes-unseen-roots')])).includes(true);
}
