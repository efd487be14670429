// How a page's recorder hands its messages to Playwright.
export const BINDING = '__checkCssRecord';

/** An expression that says whether a message of this document could not be sent. */
export const HAS_LOST_MESSAGES = `document[Symbol.for('${BINDING}.hasLost')]`;

/**
 * The source of the recorder's `send`. Playwright's binding writes its call with the page's `JSON.stringify`, which a
 * page may replace, or mislead with a `toJSON` on all arrays, as Prototype.js does. So the browser's own is put back for
 * the moment of the call. Playwright promises no order among init scripts, so the binding is looked up late.
 */
export const SEND = `(() => {
  const { defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
  const noteLoss = () => void (${HAS_LOST_MESSAGES} = true);
  const json = window.JSON;
  const originals = [[window, 'JSON'], [json, 'stringify'], [getPrototypeOf([]), 'toJSON'], [getPrototypeOf({}), 'toJSON']]
    .map(([owner, name]) => ({ owner, name, original: name === 'toJSON' ? undefined : getOwnPropertyDescriptor(owner, name) }));
  const put = ({ owner, name }, property) => (property ? defineProperty(owner, name, property) : deleteProperty(owner, name));
  const isJsonSound = () => {
    try {
      return JSON.stringify({ a: ['b'] }) === '{"a":["b"]}';
    } catch {
      return false;
    }
  };
  function withOriginals(act) {
    const current = [];
    for (let at = 0; at < originals.length; at++) {
      current[at] = getOwnPropertyDescriptor(originals[at].owner, originals[at].name);
      put(originals[at], originals[at].original);
    }
    try {
      return isJsonSound() ? act() : noteLoss();
    } catch {
      return noteLoss();
    } finally {
      for (let at = 0; at < originals.length; at++) put(originals[at], current[at]);
    }
  }
  // In a page that was open before, the recorder's own JSON may be the broken one, and no message would get this far.
  withOriginals(() => {});
  return (message) => withOriginals(() => window.${BINDING}(message));
})()`;
