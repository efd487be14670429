// Widens a Content Security Policy by what the proxy needs, and keeps the rest of it in force.
import { createHash } from 'node:crypto';
import type { Addresses } from './addresses.ts';

/** The proxy answers below this path itself. */
export const OWN_PATH = '/__check-css__/';

export interface PolicyContext {
  addresses: Addresses;
  /** Admits the recorder, and elements that the proxy has changed so that their hash no longer fits. */
  nonce: string;
}

const HOST_SOURCE = /^(?:([a-z]+):\/\/)?([\w.*-]+|\[[\da-f:]+\])(?::(\d+|\*))?(\/.*)?$/i;
const LISTS_SOURCES = /-src(-elem)?$|^(form-action|frame-ancestors|base-uri)$/;
const DEMANDS_TLS = /^(upgrade-insecure-requests|block-all-mixed-content)$/;

/** If a source admits the site, those that admit the proxy as far: `*.a.test/js/` gives `http://127.0.0.1:81/js/`. */
function sourcesForProxy(source: string, { site, proxy }: Addresses): string[] {
  const isScheme = /^[a-z]+:$/i.test(source);
  const [, scheme = 'http', host, port = '', path = ''] = HOST_SOURCE.exec(isScheme ? `${source}//*:*` : source) ?? [];
  const name = host?.toLowerCase();
  const isHost = name === site.hostname || (name?.startsWith('*') && site.hostname.endsWith(name.slice(1)));
  const isPort = port === '*' || port === site.port || (site.port === '' && /^(80|443)$/.test(port));
  const isSpoken = (site.protocol === 'https:' ? /^(http|ws)s?$/i : /^(http|ws)$/i).test(scheme);
  return isHost && isPort && isSpoken ? [`${/^ws/i.test(scheme) ? 'ws' : 'http'}://${proxy.host}${path}`] : [];
}

function widenedPolicy(policy: string, { addresses, nonce }: PolicyContext): string {
  const directives = new Map<string, string[]>();
  for (const directive of policy.split(';')) {
    const [written = '', ...sources] = directive.trim().split(/\s+/);
    const name = written.toLowerCase();
    if (name === '' || directives.has(name) || DEMANDS_TLS.test(name)) continue;
    const more = LISTS_SOURCES.test(name) ? sources.flatMap((source) => sourcesForProxy(source, addresses)) : [];
    directives.set(name, [...sources, ...more]);
  }

  /** Adds to the first of these directives that the policy has, since that one decides. */
  function allow(names: string[], sourcesToAdd: (sources: string[]) => string[]): void {
    const name = names.find((each) => directives.has(each));
    if (name === undefined) return;
    const sources = directives.get(name) ?? [];
    const more = sourcesToAdd(sources);
    if (more.length > 0) directives.set(name, [...sources.filter((source) => !/^'none'$/i.test(source)), ...more]);
  }
  // A nonce switches 'unsafe-inline' off, so it goes only where a hash or 'strict-dynamic' has done that already.
  const nonceFor = (sources: string[]): string[] =>
    sources.some((source) => /^'(sha\d+-|strict-dynamic')/i.test(source)) ? [`'nonce-${nonce}'`] : [];
  const ownPlace = `://${addresses.proxy.host}${OWN_PATH}`;
  allow(['script-src-elem', 'script-src', 'default-src'], (sources) => [`http${ownPlace}`, ...nonceFor(sources)]);
  allow(['style-src-elem', 'style-src', 'default-src'], nonceFor);
  allow(['connect-src', 'default-src'], () => [`ws${ownPlace}`, `http${ownPlace}`]);
  return Array.from(directives, ([name, sources]) => [name, ...new Set(sources)].join(' ')).join('; ');
}

/** `policies` is a header's value, in which a comma starts another policy. */
export function widenedPolicies(policies: string, context: PolicyContext): string {
  return policies
    .split(',')
    .map((policy) => widenedPolicy(policy, context))
    .join(', ');
}

/** Whether policies name the hash of an inline script or style. */
export function namesHashOf(policies: string, text: string): boolean {
  const parsed = text.replace(/\r\n?/g, '\n');
  return ['sha256', 'sha384', 'sha512'].some(
    (algorithm) =>
      policies.includes(`'${algorithm}-`) && policies.includes(createHash(algorithm).update(parsed).digest('base64')),
  );
}
