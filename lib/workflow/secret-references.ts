// A request on AWS names its secrets as `{{secret:NAME}}`, or `{{secret:NAME.KEY}}` for a key of a JSON secret.
// They are filled in only in the memory of the function that needs them.
import { parseJson } from '../codecs/index.ts';
import type { Deployment } from '../contracts/deployment.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { type Problem, quoted } from '../contracts/input-problems.ts';
import { type PageSettings, pageSettingsSchema } from '../contracts/request/page-settings.ts';
import { pageSettingsOf } from '../contracts/request/page-request.ts';
import { parseWebUrl, withoutCredentials } from '../urls/page-url.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';

const REFERENCE = /\{\{secret:([\w-]+)(?:\.([^{}]+))?\}\}/g;
/** These fields hold no secret, so they may have a plain value. */
const NON_SECRET_FIELD = /^(basicAuth\.username|headers\.accept(-language)?)$/i;

type Secrets = Deployment['secrets'];

/** Applies `change` to each setting that can hold a secret. */
function mapSecrets<Settings extends PageSettings>(
  settings: Settings,
  change: (text: string, field: string) => string,
): Settings {
  const { headers, cookies, basicAuth, login } = settings;
  const changed = <Texts extends Record<string, string>>(texts: Texts, field: string): Texts =>
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, change(text, `${field}.${name}`)])) as Texts;
  const steps = login?.steps.map((step, index) =>
    step.text ? { ...step, text: change(step.text, `login.steps[${index}].text`) } : step,
  );
  return {
    ...settings,
    headers: changed(headers, 'headers'),
    cookies: changed(cookies, 'cookies'),
    basicAuth: basicAuth && changed(basicAuth, 'basicAuth'),
    login: login && { ...login, steps },
  };
}

function secretTexts(settings: PageSettings): { text: string; field: string }[] {
  const texts: { text: string; field: string }[] = [];
  mapSecrets(settings, (text, field) => (texts.push({ text, field }), text));
  return texts;
}

function namesIn(settings: PageSettings): string[] {
  const references = secretTexts(settings).flatMap(({ text }) => [...text.matchAll(REFERENCE)]);
  return [...new Set(references.map(([, name = '']) => name))];
}

function loginUrls({ login }: PageSettings): string[] {
  const first = login && parseWebUrl(login.url)?.href;
  if (!first) return [];
  return [first, ...login.steps.flatMap(({ goTo }) => (goTo && URL.parse(goTo, first)?.href) ?? [])];
}

/** The problems for values that would be stored in the bucket as plain secrets. */
export function plainSecretsIn(request: CheckedRequest): Problem[] {
  const plain = secretTexts(request).filter(
    ({ text, field }) => !NON_SECRET_FIELD.test(field) && !text.match(REFERENCE),
  );
  const urls = [
    ...request.urls,
    ...request.sitemaps,
    ...request.css,
    ...(request.compare ? [request.compare] : []),
    ...loginUrls(request),
    ...request.steps.flatMap(({ goTo }) => goTo ?? []),
  ];
  return [
    ...plain.map(({ field }) => ({
      field,
      message: "would be stored as written. Name one of the deployment's secrets instead, as {{secret:NAME}}",
    })),
    ...urls
      .filter((url) => url !== withoutCredentials(url))
      .map((url) => ({ field: '', message: `${quoted(url)} holds a password. Put a secret in basicAuth instead.` })),
    ...(request.storageState ? [{ field: 'storageState', message: 'would be stored. Use login or cookies' }] : []),
  ];
}

/**
 * Restricts `origins` to those that every referenced secret may be sent to. For example, if `shop` is allowed for
 * https://shop.example, a request for that site and https://blog.example gets `origins: ['https://shop.example']`.
 * Throws if no origin is left, or if the request's own `origins` or its login name another.
 */
export function withSecretOrigins<Settings extends PageSettings>(
  settings: Settings,
  namedUrls: string[],
  secrets: Secrets,
): Settings {
  const names = namesIn(settings);
  if (names.length === 0) return settings;
  const originOf = (url: string): string => new URL(url).origin;
  const named = [...new Set(namedUrls.map(originOf))];
  let origins = settings.origins ?? named;
  for (const name of names) {
    const allowed = Object.hasOwn(secrets, name) ? secrets[name]?.origins : undefined;
    if (!allowed) {
      const known = Object.keys(secrets).join(', ') || 'none';
      throw new CheckCssError('invalid-request', `The deployment allows no secret "${name}". It has: ${known}.`);
    }
    const requested = [...(settings.origins ?? []), ...loginUrls(settings).map(originOf)];
    origins = origins.filter((origin) => allowed.includes(origin));
    const refused =
      requested.find((origin) => !allowed.includes(origin)) ?? (origins.length === 0 ? named[0] : undefined);
    if (refused) {
      const message = `The secret "${name}" may go only to ${allowed.join(', ')}, and not to ${refused}.`;
      throw new CheckCssError('invalid-request', message);
    }
  }
  return { ...settings, origins };
}

function keyIn(secret: string, key: string): string | undefined {
  try {
    const value: unknown = Reflect.get(parseJson(secret) as object, key);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  } catch {
    // The parser's message would quote the secret.
    return undefined;
  }
}

/** `read` gives the text of a secret by its id. */
export async function withSecretsFilled<Settings extends PageSettings>(
  settings: Settings,
  secrets: Secrets,
  read: (id: string) => Promise<string>,
): Promise<Settings> {
  const names = namesIn(settings);
  if (names.length === 0) return settings;
  const unusable = (why: string): CheckCssError => new CheckCssError('secret-unusable', why);
  const values = new Map<string, string>();
  for (const name of names) {
    const id = secrets[name]?.id;
    if (id === undefined) throw unusable(`The deployment no longer allows the secret "${name}".`);
    values.set(name, await read(id));
  }
  const filled = mapSecrets(settings, (text) =>
    text.replace(REFERENCE, (_reference, name: string, key?: string) => {
      const secret = values.get(name) ?? '';
      const value = key === undefined ? secret.replace(/\r?\n$/, '') : keyIn(secret, key);
      if (value === undefined) throw unusable(`The secret "${name}" is not JSON with a text under "${key}".`);
      return value;
    }),
  );
  const [issue] = pageSettingsSchema.safeParse(pageSettingsOf(filled)).error?.issues ?? [];
  if (issue) throw unusable(`The secret in ${issue.path.join('.')} does not fit there: it ${issue.message}.`);
  return filled;
}
