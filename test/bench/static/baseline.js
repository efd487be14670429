// Counts with Cheerio, while further pages are being fetched. Usage: baseline.js PARSER SELECTOR URL...
// parse5, the default, follows the HTML standard. htmlparser2 is quicker, and does not.
const FETCHES_AT_ONCE = 8;
const [parser, selector, ...urls] = process.argv.slice(2);
const { load } = await import({ parse5: 'cheerio', htmlparser2: 'cheerio/slim' }[parser]);

const queue = urls.values();
let total = 0;
async function work() {
  for (const url of queue) {
    const html = await (await fetch(url)).text();
    total += load(html)(selector).length;
  }
}
await Promise.all(Array.from({ length: FETCHES_AT_ONCE }, work));
console.log(total);
