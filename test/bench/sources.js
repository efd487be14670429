// Reads generated projects of 1,000 and 10,000 files, or the folders that are named, each in a process of its own.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findSourceFiles } from '../../dist/lib/discover/sources/find-files.js';
import { indexSources } from '../../dist/lib/evidence/sources/source-index.js';
import { requestSchema } from '../../dist/lib/contracts/request/request.js';
import { readSources } from '../../dist/lib/run/read-sources.js';
import { packSourceFacts } from '../../dist/lib/run/source-facts.js';
import { timeNode } from './support/timing.js';

const FILE_BYTES = 10_000;
const NAME_COUNT = 5000;

const LINES = {
  html: (a, b) => `<li class="item-${a}{% if on %} is-${b}{% endif %}"><a href="/go/{{ id }}">Read more of it</a></li>`,
  php: (a, b) => `<?php if ($row) { echo '<td class="cell-${a} kind' . $row['kind'] . '">'; render_${b}($row); } ?>`,
  py: (a, b) => `def view_${a}(request, page):  # Shows one page.\n    return render(request, f"badge-${b}-{page}")`,
  tsx: (a, b) => `export const Card${a} = ({ on }: Props) => <p className={clsx("card-${b}", { on })}>{label(on)}</p>;`,
};

function writeProject(folder, fileCount) {
  let seed = 1;
  const name = () => ((seed = (seed * 48_271) % 2_147_483_647) % NAME_COUNT).toString(36);
  for (let index = 0; index < fileCount; index++) {
    const [extension, line] = Object.entries(LINES)[index % 4];
    let text = '';
    while (text.length < FILE_BYTES) text += `${line(name(), name())}\n`;
    mkdirSync(path.join(folder, `${index % 100}`), { recursive: true });
    writeFileSync(path.join(folder, `${index % 100}`, `${index}.${extension}`), text);
  }
}

async function seconds(job) {
  const before = performance.now();
  const result = await job();
  return [(performance.now() - before) / 1000, result];
}

async function measure(sources) {
  const [readSeconds, facts] = await seconds(() => readSources(requestSchema.parse({ sources, cache: false })));
  const { user, system } = process.cpuUsage();
  const peakMegabytes = process.resourceUsage().maxRSS / 1024;
  const [indexSeconds] = await seconds(() => indexSources(facts).adds('class', 'a'));
  const [wordSeconds] = await seconds(async () => {
    const words = new Set();
    for (const file of (await findSourceFiles(sources)).files) {
      for (const word of readFileSync(file, 'utf8').match(/[\w-]+/g) ?? []) words.add(word);
    }
  });
  const packed = await packSourceFacts(facts).catch(() => undefined);
  return {
    files: facts.files.length,
    MB: Math.round(facts.files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6),
    names: facts.groups.reduce((sum, { names }) => sum + names.length, 0),
    'read, s': Number(readSeconds.toFixed(1)),
    'processor, s': Number(((user + system) / 1e6).toFixed(1)),
    'times a list of words': Number((readSeconds / wordSeconds).toFixed(1)),
    'peak MB': Math.round(peakMegabytes),
    'index, s': Number(indexSeconds.toFixed(1)),
    'packed MB': packed ? Number((packed.length / 1e6).toFixed(1)) : 'too large',
  };
}

const inOwnProcess = async (sources) =>
  JSON.parse((await timeNode([import.meta.filename, '--measure', ...sources])).stdout);

const args = process.argv.slice(2);
if (args[0] === '--measure') console.log(JSON.stringify(await measure(args.slice(1))));
else if (args.length > 0) console.table([await inOwnProcess(args)]);
else {
  const rows = [];
  for (const fileCount of [1000, 10_000]) {
    const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-bench-'));
    try {
      writeProject(folder, fileCount);
      rows.push(await inOwnProcess([folder]));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  console.table(rows);
}
