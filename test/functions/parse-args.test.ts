import { expect, test } from 'vitest';
import { handler } from '../../functions/parse-args.ts';

const parse = (line: string | string[]) => handler({ argv: typeof line === 'string' ? line.split(' ') : line });

test('gives options, arguments, a summary and no errors', async () => {
  const parsed = await parse('-s input -p out -b chrome https://example.com/a example.com/b');
  expect(parsed).toMatchObject({
    command: 'audit',
    options: {
      selectors: ['input'],
      path: 'out',
      browsers: ['chrome'],
      format: 'text',
      timeoutSeconds: 60,
      sandbox: true,
    },
    arguments: ['https://example.com/a', 'example.com/b'],
    given: ['selectors', 'path', 'browsers'],
    errors: [],
  });
  expect(parsed.summary).toMatch(/-s, --selector SEL/);
});

test('reads every GNU form', async () => {
  const { options, arguments: words } = await parse(
    'a.html -sp --selector=a=b --selector b -hfjson --timeout 2.5 --viewport 375x700 --no-sandbox -- -s --x',
  );
  expect(options).toMatchObject({
    selectors: ['p', 'a=b', 'b'],
    help: true,
    format: 'json',
    timeoutSeconds: 2.5,
    viewports: [{ width: 375, height: 700 }],
    sandbox: false,
  });
  expect(words).toEqual(['a.html', '-s', '--x']);
});

test('collects headers and cookies', async () => {
  const { options } = await parse([
    '--header',
    'A: b: c',
    '--cookie',
    'x=1=2; y=',
    '--cookie',
    'z=3',
    '--basic-auth',
    'me:a:b',
  ]);
  expect(options).toMatchObject({
    headers: { A: 'b: c' },
    cookies: { x: '1=2', y: '', z: '3' },
    basicAuth: { username: 'me', password: 'a:b' },
  });
});

test('reports every error at once, keeps the good options, and repeats no secret', async () => {
  const { errors, options } = await parse(
    '--selectr --timeout soon -b mosaic --concurrency 0 --viewport wide --resume=yes --header s3cret -s -p out ftp://x -f',
  );
  expect(errors).toEqual([
    'Unknown option --selectr: did you mean --selector?',
    '--viewport: must be a width and a height such as 375x700, not "wide"',
    '--resume takes no value',
    "--header: must be written like 'Name: value'",
    '-s needs a value: -s SEL',
    '-f needs a value: -f NAME',
    '--browser: unknown browser "mosaic": use one of chrome, firefox, webkit',
    '--timeout: must be a number, not "soon"',
    '--concurrency: must be at least 1, not 0',
    '"ftp://x" is no http or https URL',
  ]);
  expect(options).toMatchObject({ path: 'out', concurrency: 4 });
});

test.for([
  ['--concurrency', '2000', '2001'],
  ['--retries', '10', '11'],
  ['--timeout', '3600', '3601'],
  ['--viewport', '8000x100', '8001x100'],
  ['--viewport', '100x100', '100x99'],
  ['-s', 'a'.repeat(10_000), 'a'.repeat(10_001)],
])('%s is allowed up to its limit', async ([flag, most, past]) => {
  expect([(await parse([flag, most])).errors.length, (await parse([flag, past])).errors.length]).toEqual([0, 1]);
});

test('refuses an event of another shape as the fault of the caller', async () => {
  await expect(handler({ argv: [1] } as never)).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringContaining('argv[0]'),
  });
});
