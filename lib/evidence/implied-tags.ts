/** For a tag, the elements that the HTML parser puts around it unasked. */
export const IMPLIED_TAGS = new Map([
  ['tr', ['tbody']],
  ['td', ['tr', 'tbody']],
  ['th', ['tr', 'tbody']],
  ['col', ['colgroup']],
]);
