// Times the codecs on the report of a real site, and measures the memory that a long conversion takes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text as textOf } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as lossless from 'lossless-json';
import { parseJson, parseSmile, writeJson, writeSmile } from '../../dist/lib/codecs/index.js';
import { audit } from '../../dist/lib/index.js';
import { reportLines } from '../../dist/lib/report/formats/json-lines.js';
import { serveSite, SITES } from './support/sites.js';

const BIN = fileURLToPath(new URL('../../dist/lib/cli/bin.js', import.meta.url));
const STREAM_BYTES = 1e9;
const [ROUNDS, CALLS_A_TURN] = [15, 5];
const TELL_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** The jobs take turns. A turn counts its best call, since the first pays for the garbage of the job before. */
function medianMs(jobs) {
  const timeOf = (job) => {
    const startMs = performance.now();
    job();
    return performance.now() - startMs;
  };
  const turn = (job) => Math.min(...Array.from({ length: CALLS_A_TURN }, () => timeOf(job)));
  const rounds = Array.from({ length: ROUNDS }, () => jobs.map(turn));
  return jobs.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1]);
}

function compare(ours, baseline) {
  const [ms, baselineMs] = medianMs([ours, baseline]);
  return { ms: +ms.toFixed(1), 'baseline ms': +baselineMs.toFixed(1), ratio: +(ms / baselineMs).toFixed(2) };
}

async function convertStream(lines, format) {
  const child = spawn(process.execPath, ['--import', TELL_MEMORY, BIN, 'encode', '--to', format]);
  const startMs = performance.now();
  child.stdout.resume();
  const input = Array(Math.ceil(STREAM_BYTES / lines.length)).fill(lines);
  const [said, [status]] = await Promise.all([
    textOf(child.stderr),
    once(child, 'close'),
    pipeline(input, child.stdin),
  ]);
  if (status !== 0) throw new Error(said);
  return { 'peak MB': Math.round(Number(said) * 1.024e-3), seconds: Math.round((performance.now() - startMs) / 1000) };
}

const { urls, close } = await serveSite(SITES['sb-admin-2']);
const json = JSON.stringify(await audit({ urls }));
close();
const report = JSON.parse(json);
const smile = writeSmile(report);
const valueFn = (_key, value) => value;
// Text that was joined from pieces is not laid out in memory until something reads it.
const used = (text) => Buffer.byteLength(text);

console.table({
  'parseJson : JSON.parse': compare(
    () => parseJson(json),
    () => JSON.parse(json),
  ),
  'writeJson : JSON.stringify': compare(
    () => used(writeJson(report)),
    () => used(JSON.stringify(report)),
  ),
  'parseJson, bigDecimal : lossless-json': compare(
    () => parseJson(json, { bigDecimal: true }),
    () => lossless.parse(json),
  ),
  'parseJson, valueFn : lossless-json': compare(
    () => parseJson(json, { valueFn }),
    () => lossless.parse(json, valueFn),
  ),
  'writeJson, valueFn : lossless-json': compare(
    () => used(writeJson(report, { valueFn })),
    () => used(lossless.stringify(report, valueFn)),
  ),
  'parseSmile : JSON.parse': compare(
    () => parseSmile(smile),
    () => JSON.parse(json),
  ),
  'writeSmile : JSON.stringify': compare(
    () => writeSmile(report),
    () => used(JSON.stringify(report)),
  ),
});

const sizeOf = (content) => ({ bytes: Buffer.byteLength(content), gzipped: gzipSync(content).length });
console.table({ JSON: sizeOf(json), SMILE: sizeOf(smile) });

const lines = Buffer.from(Array.from(reportLines(report), (line) => `${writeJson(line)}\n`).join(''));
console.table({
  '1 GB of JSON Lines to SMILE': await convertStream(lines, 'smile'),
  '1 GB of JSON Lines to JSON': await convertStream(lines, 'json'),
});
