// The way from the recorder in a page to the recording. It is a WebSocket, which service workers and the stubs of tests
// do not see, which no wait for an idle network counts, and which takes a large state from a page that is leaving.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { type WebSocket, WebSocketServer } from 'ws';
import { endsWithin } from '../../browser/deadline.ts';
import { FLUSH_RECORDER, recorderScript } from '../recorder-script.ts';
import { MAX_MESSAGE_BYTES } from '../write-recording.ts';
import type { Addresses } from './addresses.ts';
import { OWN_PATH } from './content-policy.ts';
import { refuse } from './forward.ts';
import { RECORDER_PATH } from './html.ts';

/**
 * How long pages that are still open get to send what they hold.
 * @limit recording The proxy waits {LAST_STATES_MS} for the last states when it stops.
 */
const LAST_STATES_MS = 2000;
/** How long a navigation waits for a page that does not answer. */
const CATCH_UP_MS = 1000;

/**
 * The source of the recorder's `send`. A page may be left before its socket is open: then a beacon takes what waits.
 * On `stop` the page sends what it holds and hangs up. An empty message comes back, behind all that was sent before it.
 */
const senderSource = (place: string): string => `((Socket, beacon) => {
  const waiting = [];
  let socket;
  const drain = (send) => waiting.splice(0).forEach((message) => send(message));
  function connect() {
    const opened = (socket = new Socket('ws://${place}'));
    opened.onopen = () => drain((message) => opened.send(message));
    opened.onmessage = ({ data }) => data === 'stop' ? ${FLUSH_RECORDER}.finally(() => opened.close()) : opened.send('');
  }
  connect();
  addEventListener('pagehide', () => drain((message) => beacon('http://${place}', message)));
  return (message, isLeaving) => {
    if (socket.readyState === 1) return socket.send(message);
    waiting.push(message);
    if (isLeaving) drain((each) => beacon('http://${place}', each) || waiting.push(each));
    if (socket.readyState > 1) connect();
  };
})(WebSocket, navigator.sendBeacon.bind(navigator))`;

export interface Channel {
  answer(request: IncomingMessage, response: ServerResponse, addresses: Addresses): Promise<void>;
  upgrade(request: IncomingMessage, client: Duplex, addresses: Addresses): void;
  /** Resolves once all that pages have sent so far has arrived. A browser drops the rest when the next page comes. */
  caughtUp(): Promise<void>;
  /** Resolves once the pages have sent their last states. */
  close(): Promise<void>;
}

/** Something that should come soon. `arrival` also resolves when it is late. */
interface Due {
  arrive: () => void;
  arrival: Promise<unknown>;
}

function due(): Due {
  let arrive = (): void => {};
  const arrival = endsWithin(CATCH_UP_MS, [new Promise<void>((resolve) => (arrive = resolve))]);
  return { arrive, arrival };
}

export function openChannel(onMessage: (message: string) => void, warn: (message: string) => void): Channel {
  const statesPath = Buffer.from(OWN_PATH + randomBytes(16).toString('hex'));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  /** One for each page that has got the recorder, and has yet to connect. */
  const expected = new Set<Due>();
  /** An echo stays here until it comes, so a page that hangs is waited for only once. */
  const echoes = new WeakMap<WebSocket, Due>();

  function isOwnPage({ url = '', headers }: IncomingMessage, { proxy }: Addresses): boolean {
    const path = Buffer.from(url);
    const hasToken = path.length === statesPath.length && timingSafeEqual(path, statesPath);
    // Under `Referrer-Policy: no-referrer`, a beacon's origin is `null`.
    return hasToken && (headers.origin === proxy.origin || headers['sec-fetch-site'] === 'same-origin');
  }

  async function answer(request: IncomingMessage, response: ServerResponse, addresses: Addresses): Promise<void> {
    if (request.url === RECORDER_PATH) {
      const connection = due();
      expected.add(connection);
      void connection.arrival.then(() => expected.delete(connection));
      const send = senderSource(addresses.proxy.host + statesPath.toString());
      response.writeHead(200, {
        'content-type': 'text/javascript; charset=utf-8',
        'cache-control': 'no-store',
        // The script holds the token, so no other site may run it.
        'cross-origin-resource-policy': 'same-origin',
      });
      return void response.end(recorderScript({ send, recordsForeignFrames: true, isEager: true }));
    }
    if (!isOwnPage(request, addresses)) return refuse(response, 403, 'Only the pages of this proxy may send states.');
    if (!(Number(request.headers['content-length']) <= MAX_MESSAGE_BYTES)) {
      return refuse(response, 413, `A state must say its length, and have at most ${MAX_MESSAGE_BYTES} bytes.`);
    }
    onMessage(addresses.toSite(await text(request)));
    response.writeHead(204).end();
  }

  function upgrade(request: IncomingMessage, client: Duplex, addresses: Addresses): void {
    if (!isOwnPage(request, addresses)) return void client.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
    sockets.handleUpgrade(request, client, Buffer.alloc(0), (socket) => {
      const [first] = expected;
      first?.arrive();
      socket.on('close', () => echoes.get(socket)?.arrive());
      socket.on('message', (data: Buffer) => {
        if (data.length > 0) return onMessage(addresses.toSite(data.toString()));
        echoes.get(socket)?.arrive();
        echoes.delete(socket);
      });
      socket.on('error', (error) => warn(`A state was lost on its way: ${error.message}`));
    });
  }

  const allConnected = (): Promise<unknown> => Promise.all(Array.from(expected, ({ arrival }) => arrival));

  async function echoOf(socket: WebSocket): Promise<void> {
    if (!echoes.has(socket)) {
      echoes.set(socket, due());
      socket.send('');
    }
    await echoes.get(socket)?.arrival;
  }

  async function caughtUp(): Promise<void> {
    await allConnected();
    await Promise.all(Array.from(sockets.clients, echoOf));
  }

  async function close(): Promise<void> {
    await allConnected();
    const closed = Array.from(sockets.clients, (socket) => {
      socket.send('stop');
      return new Promise((resolve) => socket.once('close', resolve));
    });
    await endsWithin(LAST_STATES_MS, closed);
  }

  return { answer, upgrade, caughtUp, close };
}
