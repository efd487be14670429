import { CheckCssError, messageOf } from '../contracts/errors.ts';

/** The region, if this is an address that API Gateway gave. */
export function apiGatewayRegionOf(url: string): string | undefined {
  return /^[^.]+\.execute-api\.([a-z\d-]+)\.amazonaws\.com(\.cn)?$/.exec(new URL(url).hostname)?.[1];
}

/** A `fetch` that signs each request for IAM authorization. */
export function signedFetch(region: string): (url: string, init: RequestInit) => Promise<Response> {
  const signer = import('#signing').then(({ createSigner }) => createSigner(region));
  return async (url, init) => {
    const sign = await signer;
    const headers = await sign(url, init).catch((thrown: unknown) => {
      const cure = 'Set AWS_PROFILE, log in with the AWS command line, or set AWS_ACCESS_KEY_ID and its secret.';
      throw new CheckCssError('token-refused', `No AWS credentials were found (${messageOf(thrown)}). ${cure}`);
    });
    return fetch(url, { ...init, headers });
  };
}
