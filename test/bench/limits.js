// Tries the limits that are too large or too slow for `npm test`, at each and past it. Words choose among them.
import assert from 'node:assert/strict';
import { SIZES } from './limits/sizes.js';
import { cleanUp } from './limits/site.js';
import { TIMES } from './limits/times.js';

const words = process.argv.slice(2);
const isChosen = ({ name }) => words.length === 0 || words.some((word) => name.includes(word));

/** `outcomeAt` is asked for each of the two `sizes`, and must give the two `outcomes`. */
async function tryLimit({ name, sizes, outcomes, outcomeAt }) {
  const startedAtMs = performance.now();
  try {
    for (const [index, size] of sizes.entries()) {
      const [outcome, expected] = [await outcomeAt(size), outcomes[index]];
      if (expected instanceof RegExp) assert.match(String(outcome), expected);
      else assert.deepEqual(outcome, expected);
    }
    console.log(`ok      ${name}: ${sizes.join(' and ')} (${Math.round((performance.now() - startedAtMs) / 1000)} s)`);
  } catch (thrown) {
    console.log(`FAILED  ${name}: ${thrown.message}`);
    process.exitCode = 1;
  }
}

// These only wait, so they can do it side by side.
await Promise.all(TIMES.filter(isChosen).map(tryLimit));
for (const limit of SIZES.filter(isChosen)) await tryLimit(limit);
cleanUp();
