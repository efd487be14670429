import { z } from 'zod';
import { cookieFault } from './cookie-faults.ts';
import { quoted } from './explain.ts';

export const cookieSchema = z.object({
  name: z.string(),
  value: z.string(),
  /** With a leading dot, also for subdomains. */
  domain: z.string(),
  path: z.string().default('/'),
  /** Seconds since 1970, or -1 for a session cookie. */
  expires: z.number().default(-1),
  httpOnly: z.boolean().default(false),
  secure: z.boolean().default(false),
  sameSite: z.enum(['Strict', 'Lax', 'None']).optional(),
});
export type Cookie = z.output<typeof cookieSchema>;

const acceptedCookieSchema = cookieSchema.superRefine((cookie, context) => {
  const fault = cookieFault(cookie);
  // A name with "=" in it is a whole cookie in the wrong field, and the rest is its secret value.
  const name = quoted(cookie.name.replace(/=.*/s, '=…'));
  if (fault) context.addIssue({ code: 'custom', message: `the cookie ${name} ${fault}. Correct it, or take it out` });
});

const itemsSchema = z.array(z.object({ name: z.string(), value: z.string() })).default([]);

const originStorageSchema = z.object({
  origin: z.string(),
  localStorage: itemsSchema,
  sessionStorage: itemsSchema,
});
export type OriginStorage = z.output<typeof originStorageSchema>;

/** What a browser remembers of a login, in the shape of Playwright's storage state. */
export const storageStateSchema = z.object({
  cookies: z.array(acceptedCookieSchema),
  origins: z.array(originStorageSchema).default([]),
});
export type StorageState = z.output<typeof storageStateSchema>;
