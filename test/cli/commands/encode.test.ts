import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('a UTF-16 file goes to SMILE and back with every digit', async () => {
  const text = '{"é":[0.10,123456789012345678901234567890]}\n';
  const cwd = scratchFolder({ 'in.json': Buffer.from(`\ufeff${text}`, 'utf16le') });
  const smile = await runCommand(['encode', 'in.json', '--to', 'smile', '--no-shared-values', '--end-marker'], { cwd });
  expect([smile.bytes.toString('latin1', 0, 4), smile.bytes.at(-1)]).toEqual([':)\n\x01', 0xff]);
  expect(await runCommand(['encode', '-'], { input: smile.bytes })).toMatchObject({
    exit: 0,
    stdout: text,
    stderr: '',
  });
});

test('layout flags imply --pretty', async () => {
  const flags = ['--indent', 'tab', '--line-break', 'crlf', '--inline-arrays', '--escape-non-ascii'];
  const { stdout } = await runCommand(['encode', ...flags], { input: '{"é": [1, 2]}' });
  expect(stdout).toBe('{\r\n\t"\\u00e9": [1, 2]\r\n}\r\n');
});

test('a .jsonl file of one line is still a sequence', async () => {
  const cwd = scratchFolder({ 'one.jsonl': '{"a": 1}\n' });
  expect((await runCommand(['encode', 'one.jsonl'], { cwd })).stdout).toBe('[{"a":1}]\n');
});

test.each([
  [['gone.json'], '', 'Cannot read gone.json: there is no such file.'],
  [['--to', 'jsonl'], '1\n{"a" 1}', 'Cannot read the JSON at line 2, column 6: expected ":", but found "1".'],
  [['--to', 'xml'], '1', '--to: must be one of json, jsonl, smile, not "xml"'],
  [['--to', 'jsonl', '--pretty'], '1', 'jsonl has no layout'],
])('%j is refused by name', async (args, input, message) => {
  const { exit, stderr } = await runCommand(['encode', ...args], { input });
  expect({ exit, stderr }).toEqual({ exit: 2, stderr: expect.stringContaining(message) });
});

test('it ends quietly when its reader has gone, though the input never ends', async () => {
  const child = spawn(process.execPath, [BIN, 'encode', '--to', 'jsonl'], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const endless = new Readable({ read: () => void endless.push('{"a": 1}\n'.repeat(1000)) });
  endless.pipe(child.stdin.on('error', () => {}));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});
