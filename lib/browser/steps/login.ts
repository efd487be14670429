// Logging in happens once for each run in a process, and its state never leaves the process.
import { readFile } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import { parseJson, writeJson } from '../../codecs/index.ts';
import { decodeText } from '../../codecs/text.ts';
import { CheckCssError, messageOf, systemCodeOf } from '../../contracts/errors.ts';
import { explain, listProblems, type Problem } from '../../contracts/input-problems.ts';
import type { Invocation } from '../../contracts/invocation.ts';
import { type PageSettings, viewsOf } from '../../contracts/request/page-settings.ts';
import { pageUrl, parseWebUrl } from '../../urls/page-url.ts';
import type { Login } from '../../contracts/request/steps.ts';
import {
  type OriginStorage,
  quotedCookieName,
  type StorageState,
  storageStateSchema,
} from '../../contracts/request/storage-state.ts';
import { load } from '../loading/load.ts';
import { NotAPage } from '../loading/not-a-page.ts';
import { inSession, type Session, type SessionSettings } from '../session.ts';
import { runStep } from './run-step.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';

export type LoginSettings = SessionSettings & Pick<PageSettings, 'login' | 'storageState' | 'browsers' | 'viewports'>;

/** The cookies and storage that every page of a run starts with. */
export interface LoginState {
  state?: StorageState;
  /** Where the login form was seen, and the fields that it had. */
  loginForm?: { urls: string[]; fields?: string };
  /** What was made of each page on the way, if the login was watched. */
  pages?: PageResult[];
}

export interface LoginInvocation extends Invocation {
  /** Called on each page that the login goes through, with the cookies and storage that it has by then. */
  inspectLoginPage?(session: Session, state: StorageState, isLast: boolean): Promise<PageResult>;
}

const loginsByRun = new LRUCache<string, Promise<LoginState>>({ max: 100 });

/** `cookies[12].expires` is hard to find in a file, so the cookie's name is added. */
function withCookieName({ field, message }: Problem, state: unknown): Problem {
  const index = /^cookies\[(\d+)\]\./.exec(field)?.[1];
  const { cookies } = (index === undefined ? {} : state) as { cookies?: { name?: unknown }[] };
  const name = cookies?.[Number(index)]?.name;
  return { field: typeof name === 'string' ? `${field} of ${quotedCookieName(name)}` : field, message };
}

export async function readStorageState(
  { storageState }: Pick<PageSettings, 'storageState'>,
  { guard }: Invocation,
): Promise<StorageState | undefined> {
  if (typeof storageState !== 'string') return storageState;
  if (guard) throw new CheckCssError('invalid-request', 'storageState: give the state itself, not the name of a file.');
  const refusal = (why: string): CheckCssError =>
    new CheckCssError('invalid-request', `Cannot use the storage state ${storageState}: ${why}`);
  const bytes = await readFile(storageState).catch((thrown: unknown) => {
    throw refusal(systemCodeOf(thrown) === 'ENOENT' ? 'there is no such file.' : messageOf(thrown));
  });
  let value: unknown;
  try {
    value = parseJson(decodeText(bytes));
  } catch {
    // The parser's message would quote the file, which is all secrets.
    throw refusal("it is not JSON. Save it with Playwright's context.storageState().");
  }
  const checked = storageStateSchema.safeParse(value);
  if (checked.success) return checked.data;
  throw refusal(listProblems(explain(storageStateSchema, value).map((problem) => withCookieName(problem, value))));
}

async function logIn(
  session: Session,
  { url, steps }: Login,
  earlier: StorageState | undefined,
  { inspectLoginPage }: LoginInvocation,
): Promise<LoginState> {
  const { tab } = session;
  const storage = new Map<string, OriginStorage>(earlier?.origins.map((saved) => [saved.origin, saved]));
  const itemsOf = (pairs: [string, string][]): OriginStorage['localStorage'] =>
    pairs.map(([name, value]) => ({ name, value }));
  async function readPage(): Promise<{ url: string; fields: string | undefined }> {
    const [main] = await tab.frames();
    const { url: shown, fields } = await main.call('loginForm');
    const { origin, localStorage, sessionStorage } = await main.call('webStorage');
    storage.set(origin, {
      ...storage.get(origin),
      origin,
      localStorage: itemsOf(localStorage),
      sessionStorage: itemsOf(sessionStorage),
    });
    return { url: pageUrl(shown), fields };
  }

  const currentState = async (): Promise<StorageState> => ({
    cookies: await tab.cookies(),
    origins: [...storage.values()],
  });
  const pages: PageResult[] = [];
  async function inspect(isLast: boolean): Promise<void> {
    if (inspectLoginPage) pages.push(await inspectLoginPage(session, await currentState(), isLast));
  }

  const address = pageUrl(parseWebUrl(url) ?? url);
  await load(tab, address, session);
  let now = await readPage();
  let form = now;
  let isNewPage = true;
  for (const [index, step] of steps.entries()) {
    if (isNewPage) await inspect(false);
    const { document } = tab.traffic;
    if (form.fields === undefined && now.fields !== undefined) form = now;
    await runStep(session, step, `Step ${index + 1}`);
    now = await readPage();
    isNewPage = !('type' in step) || tab.traffic.document !== document;
  }
  if (steps.length > 0 && now.fields !== undefined && now.fields === form.fields) {
    throw new CheckCssError(
      'login-failed',
      'The form is still there after the last step. Check the name and password.',
    );
  }
  const loginForm = form.fields === undefined ? undefined : { urls: [form.url, address], fields: form.fields };
  await inspect(true);
  return { state: await currentState(), loginForm, pages };
}

async function startLogin(settings: LoginSettings, invocation: LoginInvocation): Promise<LoginState> {
  const state = await readStorageState(settings, invocation);
  const { login } = settings;
  const [view] = viewsOf(settings);
  if (!login || !view) return { state };
  const { guard, signal } = invocation;
  try {
    return await inSession({ settings, view, state, guard, signal, loadsLazyImages: false }, (session) =>
      logIn(session, login, state, invocation),
    );
  } catch (thrown) {
    const isOfTheLogin = thrown instanceof NotAPage || (thrown instanceof CheckCssError && thrown.kind === 'page');
    if (signal?.aborted || !isOfTheLogin) throw thrown;
    throw new CheckCssError('login-failed', `Logging in failed. ${thrown.message}`, { cause: thrown });
  }
}

/** A refused login is remembered too, since trying it for each page could lock the account. */
export function loginStateFor(
  settings: LoginSettings,
  runId: string | undefined,
  invocation: LoginInvocation,
): Promise<LoginState> {
  if (runId === undefined || (!settings.login && !settings.storageState)) return startLogin(settings, invocation);
  const key = writeJson([runId, settings.login, settings.storageState]);
  const known = loginsByRun.get(key);
  if (known) return known;
  const loggingIn = startLogin(settings, invocation);
  loginsByRun.set(key, loggingIn);
  loggingIn.catch(
    (thrown: unknown) => (thrown instanceof CheckCssError && thrown.code === 'login-failed') || loginsByRun.delete(key),
  );
  return loggingIn;
}
