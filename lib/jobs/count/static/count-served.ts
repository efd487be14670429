// `--static`: we fetch the document, and a warm tab only parses it and matches the selectors.
import { deflateRawSync } from 'node:zlib';
import type { Invocation } from '../../../contracts/invocation.ts';
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { View } from '../../../contracts/results/page-result.ts';
import { NOT_IN_SERVED_HTML } from '../../../contracts/request/static.ts';
import type { Finding } from '../../../contracts/results/verdict.ts';
import type { TabFrame } from '../../../browser/engine.ts';
import { expiryWarnings, refuseExpiredLogin } from '../../../browser/engines/cookies-and-storage.ts';
import { refuseBotWall } from '../../../browser/loading/bot-wall.ts';
import { MAX_DOCUMENTS, refreshTarget, tooManyDocuments } from '../../../browser/loading/load.ts';
import { unlessNotAPage } from '../../../browser/loading/not-a-page.ts';
import { inSession, type Session } from '../../../browser/session.ts';
import { refuseLoginWall } from '../../../browser/steps/login-wall.ts';
import { type LoginSettings, type LoginState, loginStateFor } from '../../../browser/steps/login.ts';
import { gatherLinks } from '../../../page/gather/links.ts';
import { Gathered } from '../../../page/gather/gathered.ts';
import { gatherMatches } from '../matches.ts';
import { gatherIdentity, type RequestedPage } from '../../../page/gather/page-identity.ts';
import type { PageSecrets } from '../../../page/mask-secrets.ts';
import type { Snapshot } from '../../../page/snapshot.ts';
import { withBatchedCalls } from './batch-calls.ts';
import { type DocumentFetcher, documentFetcher, type ServedDocument } from './fetch-document.ts';

export type ServedPage = LoginSettings & RequestedPage & Pick<PageRequest, 'selectors' | 'links'>;

/** Parses a document in the tab, and then each one that it refreshes to. Returns the last. */
async function parseWithRefreshes(
  { tab }: Session,
  first: ServedDocument,
  fetcher: DocumentFetcher,
): Promise<ServedDocument> {
  const [main] = await tab.frames();
  let served = first;
  for (let documents = 0; documents < MAX_DOCUMENTS; documents++) {
    const { bytes, encoding, url, isXml, headers } = served;
    // On its way to the tab a text is escaped three times, and read as often. Packed, it costs a fraction of that.
    const packed = deflateRawSync(bytes, { level: 1 }).toString('base64');
    const { refresh = headers.refresh, baseUrl } = await main.call('openServed', { packed, encoding, url, isXml });
    const target = refreshTarget(refresh, baseUrl, url);
    const next = target && (await fetcher.fetch(target).catch(unlessNotAPage));
    if (!next) return served;
    served = next;
  }
  throw tooManyDocuments();
}

async function snapshotOf(
  session: Session,
  served: ServedDocument,
  request: ServedPage,
  login: LoginState,
): Promise<Snapshot> {
  const { tab } = session;
  const frames: [TabFrame] = [withBatchedCalls((await tab.frames())[0])];
  const page = { frames };
  const [identity, { counts, matches }, linked] = await Promise.all([
    // Without scripts, every `#/route` of a document is the same page.
    gatherIdentity(tab, page, { ...request, url: served.url }),
    gatherMatches(page, request.selectors),
    request.links ? gatherLinks(page) : new Gathered({}),
    refuseLoginWall({ frames: async () => frames }, request.url, request, login),
    refuseBotWall(frames[0], served.headers, session.warn),
  ]);
  const findings = counts.map((count): Finding => (count > 0 ? { status: 'used', count } : NOT_IN_SERVED_HTML));
  const { value: links, ...notices } = linked.open();
  const warnings = [...session.warnings, ...notices.warnings, ...expiryWarnings(login.state?.cookies)];
  return { ...identity, ...links, ...notices, findings, matches, screenshots: [], warnings };
}

/** Counts the selectors in a page as it is served. Throws a coded error, or `NotAPage`. */
export async function countServed(
  request: ServedPage,
  view: View,
  secrets: PageSecrets,
  { guard, signal }: Invocation,
): Promise<Snapshot> {
  const { url, runId } = request;
  const login = await loginStateFor(request, runId, { guard, signal });
  if (login.state) secrets.addSession(login.state);
  await refuseExpiredLogin(login.state?.cookies ?? [], url);
  const fetcher = documentFetcher(request, login.state?.cookies ?? [], { guard, signal });
  try {
    const first = await fetcher.fetch(url);
    return await inSession(
      { settings: request, view, runId, guard, signal, loadsLazyImages: false, onlyParses: true },
      async (session) => snapshotOf(session, await parseWithRefreshes(session, first, fetcher), request, login),
    );
  } finally {
    await secrets.addCookiesOf(fetcher);
  }
}
