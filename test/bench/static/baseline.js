// Counts with fetch and Cheerio, one page after another. Usage: baseline.js SELECTOR URL...
import { load } from 'cheerio';

const [selector, ...urls] = process.argv.slice(2);
let total = 0;
for (const url of urls) total += load(await (await fetch(url)).text())(selector).length;
console.log(total);
