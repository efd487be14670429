import { z } from 'zod';
import {
  NETWORK_KEYS,
  networkRequestSchema,
  toCheckedRequest,
  webUrlSchema,
} from '../contracts/request/network-request.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { type PageRequest, pageSettingsOf } from '../contracts/request/page-request.ts';
import { pageSettingsSchema } from '../contracts/request/page-settings.ts';
import { withSecretOrigins } from '../workflow/secret-references.ts';
import { deployment } from './deployment.ts';
import { withSecrets } from './secrets.ts';

const settingKeys = NETWORK_KEYS.filter((key) => key in pageSettingsSchema.shape);

/** No `runId`: with one, a caller could share another's tabs and login. */
const directPageSchema = z.strictObject({
  ...Object.fromEntries(settingKeys.map((key) => [key, z.unknown().optional()])),
  url: webUrlSchema,
  links: z.boolean().optional(),
});

/** Checks an event that another service sent to `audit-page`, by the same rules as any request over the network. */
export async function directPageRequest(event: unknown): Promise<PageRequest> {
  const { url, links, ...raw } = checkInput(directPageSchema, event);
  const settings = pageSettingsOf(toCheckedRequest(checkInput(networkRequestSchema, { ...raw, urls: [url] })));
  return { ...(await withSecrets(withSecretOrigins(settings, [url], deployment.secrets))), url, links };
}
