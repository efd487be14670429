import { isLinux } from '../../support/processes.ts';
import { processorSeconds } from './processor-time.js';
import { median, ratioOf, timesInTurns } from './timing.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const { OTHER_BUILD } = process.env;

/** Runs a job once more to see where its time goes, since looking would slow a timed run. */
async function profileOf(job) {
  const parts = Object.entries(await processorSeconds(job)).map(([kind, seconds]) => `${kind} ${seconds.toFixed(1)}`);
  return `; processor seconds: ${parts.join(', ')}`;
}

/**
 * Times our job and a script in turns, and fails the benchmark if ours takes over `maxRatio` times the script's time.
 * Both take the options of `timeNode`. With OTHER_BUILD set to another commit's `bin.js`, ours gets that as `bin` too.
 */
export async function race(name, { ours, script, maxRatio }) {
  const jobs = { 'check-css': ours, 'the script': script };
  if (OTHER_BUILD) jobs['the other build'] = (options) => ours({ ...options, bin: OTHER_BUILD });
  const times = await timesInTurns(ROUNDS, Object.values(jobs));
  const [oursMs, scriptMs, otherMs] = times;

  const isMissed = median(oursMs) / median(scriptMs) > maxRatio;
  const target = maxRatio ? `. Target of at most ${maxRatio.toFixed(2)}x: ${isMissed ? 'MISSED' : 'met'}` : '';
  console.log(`  ${name}: ${ratioOf(oursMs, scriptMs)} the script's time${target}`);
  if (otherMs) console.log(`    ${ratioOf(oursMs, otherMs)} the other build's time`);
  for (const [index, [side, job]] of Object.entries(jobs).entries()) {
    console.log(`    ${side}: ${(median(times[index]) / 1000).toFixed(2)} s${isLinux ? await profileOf(job) : ''}`);
  }
  if (isMissed) process.exitCode = 1;
}
