import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 100;
const TICKS_A_SECOND = 100;

/** What a process and all below it have used so far, by id. One that ends meanwhile keeps its last figure. */
function sample(id, seen) {
  const read = (file) => readFileSync(`/proc/${id}/${file}`, 'latin1');
  try {
    const [command, fields] = [read('cmdline'), read('stat').split(') ').at(-1).split(' ')];
    if (command) seen.set(id, { command, seconds: (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND });
    const children = readdirSync(`/proc/${id}/task`).flatMap((task) => read(`task/${task}/children`).split(' '));
    for (const child of children.filter(Boolean)) sample(Number(child), seen);
  } catch {
    // It has just ended.
  }
}

/** Runs a job of `timeNode`, and gives the processor seconds of each kind of process in it. Linux only. */
export async function processorSeconds(job) {
  const seen = new Map();
  let [nodeId, sampling] = [];
  const onStart = ({ pid }) => {
    nodeId = pid;
    sampling = setInterval(() => sample(pid, seen), SAMPLE_MS);
  };
  await job({ onStart }).finally(() => clearInterval(sampling));
  const totals = { Node: 0, browser: 0, renderers: 0 };
  for (const [id, { command, seconds }] of seen) {
    totals[id === nodeId ? 'Node' : command.includes('--type=renderer') ? 'renderers' : 'browser'] += seconds;
  }
  return totals;
}
