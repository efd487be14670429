import type { Network } from 'webdriver-bidi-protocol';
import { hasSecrets, maySendSecrets, secretHeadersFor } from '../../../network/credentials.ts';
import type { TabOptions } from '../../engine.ts';
import { requestFailure } from '../network-errors.ts';
import { proxyCredentialsFor } from '../proxy.ts';
import { type Resource, Traffic } from '../../traffic.ts';
import type { TabBidi } from './bidi.ts';

const MAX_BODY_BYTES = 32 * 2 ** 20;
/** Firefox compiles a script off the thread once it has come, and gives no sign of that. This is a slow machine's pace. */
const COMPILED_BYTES_PER_MS = 1500;
const MAX_COMPILING_MS = 3000;
const TYPES: Record<string, Resource['type'] | undefined> = {
  document: 'document',
  iframe: 'document',
  frame: 'document',
  style: 'stylesheet',
  script: 'script',
  image: 'other',
  font: 'other',
};

function typeOf({ request, navigation }: Network.BeforeRequestSentParameters): Resource['type'] | undefined {
  // These come with the id of the page's own navigation, and their end is never reported. `load` waits for them.
  if (request.destination === 'object' || request.destination === 'embed') return undefined;
  if (navigation) return 'document';
  if (/fetch|xmlhttprequest/.test(request.initiatorType ?? '')) return 'data';
  return TYPES[request.destination];
}

const pairsOf = (headers: Network.Header[]): [string, string][] =>
  headers.map(({ name, value }) => [name.toLowerCase(), value.value]);

export async function watchTraffic(bidi: TabBidi): Promise<Traffic> {
  const traffic = new Traffic();

  async function readBody(request: string): Promise<Uint8Array | string | undefined> {
    const read = await bidi.send('network.getData', { dataType: 'response', request }).catch(() => undefined);
    const bytes = read?.result.bytes;
    return bytes?.type === 'base64' ? Buffer.from(bytes.value, 'base64') : bytes?.value;
  }

  bidi.on('network.beforeRequestSent', (sent) => {
    const { request: id, url, method, headers, bodySize } = sent.request;
    const type = typeOf(sent);
    if (!type) return;
    const isNavigation = sent.context === bidi.context && sent.navigation !== null;
    const asked = { url, type, method, accept: new Map(pairsOf(headers)).get('accept'), sentBodyKey: `${bodySize}` };
    traffic.start(id, { ...asked, frameId: sent.context ?? undefined, readBody: () => readBody(id) }, isNavigation);
  });
  bidi.on('network.responseStarted', ({ request, response }) => {
    traffic.answer(request.request, response.status, pairsOf(response.headers));
  });
  bidi.on('network.responseCompleted', ({ request, response }) => {
    const headers = pairsOf(response.headers);
    // Each hop of a redirect completes under the same id.
    if ([301, 302, 303, 307, 308].includes(response.status) && headers.some(([name]) => name === 'location')) return;
    traffic.answer(request.request, response.status, headers);
    if (request.destination !== 'script') return traffic.end(request.request);
    const compilingMs = Math.max(response.content.size, response.bodySize ?? 0) / COMPILED_BYTES_PER_MS;
    setTimeout(() => traffic.end(request.request), Math.min(compilingMs, MAX_COMPILING_MS)).unref();
  });
  bidi.on('network.fetchError', ({ request, errorText }) => traffic.end(request.request, requestFailure(errorText)));
  bidi.on('browsingContext.navigationCommitted', ({ context }) => context === bidi.context && traffic.commit());
  bidi.on('browsingContext.contextDestroyed', ({ context }) => traffic.dropFrame(context));

  const contexts: [string] = [bidi.context];
  await bidi.send('session.subscribe', { events: ['network'], contexts });
  await bidi.send('network.addDataCollector', {
    dataTypes: ['response'],
    maxEncodedDataSize: MAX_BODY_BYTES,
    contexts,
  });
  return traffic;
}

/** Firefox copies a request's headers to its redirect and sends a cookie to every port, so others are stripped. */
function headersFor(request: Network.RequestData, options: TabOptions): Network.Header[] {
  const headers = new Map(pairsOf(request.headers));
  if (!maySendSecrets(options, request.url)) {
    const secrets = (options.origins ?? []).flatMap((origin) => Object.entries(secretHeadersFor(options, origin)));
    for (const [name, value] of secrets) if (headers.get(name) === value) headers.delete(name);
    const fromOptions = Object.entries(options.cookies).map((pair) => pair.join('='));
    const others = (headers.get('cookie')?.split('; ') ?? []).filter((pair) => !fromOptions.includes(pair));
    if (others.length > 0) headers.set('cookie', others.join('; '));
    else headers.delete('cookie');
  }
  for (const [name, value] of Object.entries(secretHeadersFor(options, request.url))) headers.set(name, value);
  return [...headers].map(([name, value]) => ({ name, value: { type: 'string', value } }));
}

export async function sendSecrets(bidi: TabBidi, options: TabOptions): Promise<void> {
  const challenged = new Set<string>();
  bidi.on('network.authRequired', ({ request: { request, url }, response }) => {
    const credentials = proxyCredentialsFor(options.proxies, url);
    const answers = response.status === 407 && credentials && !challenged.has(request);
    challenged.add(request);
    const action = answers
      ? { action: 'provideCredentials' as const, credentials: { type: 'password' as const, ...credentials } }
      : { action: 'cancel' as const };
    bidi.send('network.continueWithAuth', { request, ...action }).catch(() => {});
  });
  bidi.on('network.beforeRequestSent', ({ request, isBlocked }) => {
    if (!isBlocked) return;
    bidi
      .send('network.continueRequest', { request: request.request, headers: headersFor(request, options) })
      .catch(() => {});
  });
  await bidi.send('network.addIntercept', {
    phases: hasSecrets(options) ? ['authRequired', 'beforeRequestSent'] : ['authRequired'],
    contexts: [bidi.context],
  });
}
