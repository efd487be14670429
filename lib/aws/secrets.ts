import { LRUCache } from 'lru-cache';
import { CheckCssError } from '../contracts/errors.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import { withSecretsFilled } from '../workflow/secret-references.ts';
import { CLIENT_SETTINGS, deployment } from './deployment.ts';

/** Long enough to avoid a call for each page, and short enough to pick up a rotated secret. */
const CACHE_MS = 300_000;
const PERMANENT_ERRORS = /^(ResourceNotFound|AccessDenied|InvalidRequest|DecryptionFailure)/;

async function fetchSecret(id: string): Promise<string> {
  const { GetSecretValueCommand, SecretsManagerClient } = await import('@aws-sdk/client-secrets-manager');
  const unusable = (why: string): CheckCssError =>
    new CheckCssError('secret-unusable', `The secret ${id} cannot be read (${why}). Check it, and its key's policy.`);
  // The SDK does not read an ARN's region. A bare name has none, and is looked up in the function's own.
  const { SecretString } = await new SecretsManagerClient({ ...CLIENT_SETTINGS, region: id.split(':')[3] })
    .send(new GetSecretValueCommand({ SecretId: id }))
    .catch((thrown: Error) => Promise.reject(PERMANENT_ERRORS.test(thrown.name) ? unusable(thrown.name) : thrown));
  if (SecretString === undefined) throw unusable('it is binary');
  return SecretString;
}

const cache = new LRUCache<string, string>({ max: 100, ttl: CACHE_MS, fetchMethod: fetchSecret });

export function withSecrets<Settings extends PageSettings>(settings: Settings): Promise<Settings> {
  return withSecretsFilled(settings, deployment.secrets, (id) => cache.forceFetch(id));
}
