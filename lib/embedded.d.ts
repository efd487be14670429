/** Code that runs in a browser or a worker thread, bundled on its own by `scripts/build.js` and imported as text. */
declare const source: string;
export default source;
