import { createHash } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { handler as orchestrate } from '../../../functions/orchestrate.ts';
import { lacksFirefox } from '../../support/browsers.ts';
import { linked, outcomeOf, rulesFor } from '../../support/judged.ts';
import { serve } from '../../support/site.ts';

const endless = (type: string, text: string) => (_, response) =>
  void response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).write(text);

const frame = (opcode: number, text: string) => Buffer.from([0x80 | opcode, text.length, ...Buffer.from(text)]);

function greet(request, socket) {
  const key = `${request.headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const accept = createHash('sha1').update(key).digest('base64');
  const head = `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`;
  socket.on('error', () => {});
  onTestFinished(() => socket.destroy());
  socket.write(
    Buffer.concat([Buffer.from(head), frame(2, '\x01\x05bytes\x02'), frame(1, '{"token":"x","a":"socket1"}')]),
  );
}

/** Its image holds the page back until everything has come. */
const SCRIPT = `let awaited = 6;
  const came = () => --awaited || fetch('/release');
  Object.assign(new WebSocket(location.origin.replace('http', 'ws')), { binaryType: 'arraybuffer', onmessage: came });
  Object.assign(new EventSource('/events'), { onmessage: came }).addEventListener('tick', came);
  new Worker(URL.createObjectURL(new Blob(['fetch(origin + "/rows").then(r => r.json()).then(postMessage)']))).onmessage = came;
  fetch('/lines').then(({ body }) => body.getReader().read()).then(came)`;

test.for([
  ['chrome', 'script'],
  ['firefox', 'unused'],
])('what a page receives in %s is evidence, and is not quoted', async ([browser, streamed], { skip }) => {
  skip(browser === 'firefox' && lacksFirefox);
  const names = ['.socket1', '.bytes', '.event1', '.event2', '.worker1', '.line1', '.never'];
  const { promise: released, resolve: release } = Promise.withResolvers<void>();
  const { origin, server } = await serve({
    '/': linked(`<script>${SCRIPT}</script><img src=/held>`),
    '/s.css': rulesFor(names),
    '/events': endless('text/event-stream', 'data: event1\n\nevent: tick\ndata: <b class=event2>\n\n'),
    '/lines': endless('application/x-ndjson', '{"state":"line1"}\n'),
    '/rows': '[{"state":"worker1"}]',
    '/held': (_, response) => void released.then(() => response.end()),
    '/release': () => (release(), ''),
  });
  server.on('upgrade', greet);
  const report = await orchestrate({ urls: [origin], browsers: [browser] });
  const verdicts = report.stylesheets[0].rules.flatMap(({ selectors }) => selectors);
  expect(verdicts.map(outcomeOf)).toEqual([...Array(5).fill('script'), streamed, 'unused']);
  expect(verdicts[0].evidence?.text).toBe('(a message that the page received)');
});
