// Bundled on its own as `#signing`, so that the package installs no AWS SDK, and loads this only to call AWS.
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { AwsV4Signer } from 'aws4fetch';

/** Signs requests to API Gateway with the credentials that the AWS command line would use. */
export function createSigner(region: string): (url: string, init: RequestInit) => Promise<Headers> {
  const credentials = defaultProvider({ clientConfig: { region } });
  return async (url, { method, headers, body }) => {
    const { accessKeyId, secretAccessKey, sessionToken } = await credentials();
    const request = { url, method: method ?? 'GET', headers, body, service: 'execute-api', region };
    return (await new AwsV4Signer({ ...request, accessKeyId, secretAccessKey, sessionToken }).sign()).headers;
  };
}
