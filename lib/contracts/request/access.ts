import { z } from 'zod';
import { parseWebUrl, withoutCredentials } from '../../urls/page-url.ts';

const MAX_VALUE_LENGTH = 16_384;
const PROXY_PROTOCOLS = ['http:', 'https:', 'socks4:', 'socks5:'];

const nameSchema = z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'a name cannot be empty, or hold spaces or separators');
const headerValueSchema = z
  .string()
  .max(MAX_VALUE_LENGTH)
  .regex(/^[\t\x20-\x7e\xa0-\xff]*$/, 'cannot hold line breaks, or characters outside Latin-1');
const cookieNameSchema = z.string().regex(/^[!-:<>-~]+$/, 'a name cannot be empty, or hold spaces, ";" or "="');
const cookieValueSchema = z
  .string()
  .max(MAX_VALUE_LENGTH)
  .regex(/^[ -:<-~]*$/, 'cannot hold ";", line breaks, or characters outside ASCII: percent-encode them');

const originSchema = z
  .string()
  .refine((text) => parseWebUrl(text) !== undefined, {
    error: ({ input }) => `"${withoutCredentials(String(input))}" is no origin: write it like https://example.com`,
  })
  .overwrite((text) => parseWebUrl(text)?.origin ?? text);

const proxySchema = z
  .string()
  .overwrite((text) => (text.includes('://') ? text : `http://${text}`))
  .refine(
    (text) => PROXY_PROTOCOLS.includes(URL.parse(text)?.protocol ?? ''),
    'must be an http, https, socks4 or socks5 URL, such as http://proxy.example.com:3128',
  );

const basicAuthSchema = z.strictObject({ username: z.string(), password: z.string() });
export type BasicAuth = z.infer<typeof basicAuthSchema>;

/** The part of a request that says how to reach pages behind authentication or a proxy. */
export const accessSchema = z.strictObject({
  headers: z.record(nameSchema, headerValueSchema).default({}).describe('Request headers, sent to `origins` alone.'),
  cookies: z.record(cookieNameSchema, cookieValueSchema).default({}).describe('Cookies, sent to `origins` alone.'),
  basicAuth: basicAuthSchema.optional().describe('HTTP basic authentication, sent to `origins` alone.'),
  origins: z
    .array(originSchema)
    .optional()
    .describe('The origins that headers, cookies and passwords may go to. By default those of the pages you name.'),
  userAgent: headerValueSchema.min(1).optional().describe('The User-Agent header.'),
  proxy: proxySchema.optional().describe('An upstream proxy, as a URL that may hold credentials.'),
  insecure: z.boolean().default(false).describe('Accept self-signed and otherwise invalid certificates.'),
});
export type Access = z.output<typeof accessSchema>;
