import { z } from 'zod';
import { parseWebUrl } from '../../urls/page-url.ts';
import { cookieFault } from './cookie-faults.ts';
import { quoted } from '../input-problems.ts';
import { decodeRecord, type StoredRecord } from './stored-values.ts';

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

/** A name with "=" in it is a whole cookie in the wrong field, and the rest is its secret value. */
export const quotedCookieName = (name: string): string => quoted(name.replace(/=.*/s, '=…'));

const acceptedCookieSchema = cookieSchema.superRefine((cookie, context) => {
  const fault = cookieFault(cookie);
  const name = quotedCookieName(cookie.name);
  if (fault) context.addIssue({ code: 'custom', message: `the cookie ${name} ${fault}. Correct it, or take it out` });
});

const itemsSchema = z.array(z.object({ name: z.string(), value: z.string() })).default([]);

function isReadable(record: StoredRecord): boolean {
  try {
    decodeRecord(record);
    return true;
  } catch {
    return false;
  }
}

const anyValue = z.unknown().optional();
const recordSchema = z
  .object({ key: anyValue, keyEncoded: anyValue, value: anyValue, valueEncoded: anyValue })
  .refine(isReadable, 'holds a value in a form that check-css does not know. Take the record out, or use login steps');

const keyPathShape = { keyPath: z.string().optional(), keyPathArray: z.array(z.string()).optional() };

const indexSchema = z.object({
  name: z.string(),
  ...keyPathShape,
  multiEntry: z.boolean().default(false),
  unique: z.boolean().default(false),
});

const objectStoreSchema = z.object({
  name: z.string(),
  ...keyPathShape,
  autoIncrement: z.boolean().default(false),
  indexes: z.array(indexSchema).default([]),
  records: z.array(recordSchema).default([]),
});

const databaseSchema = z.object({ name: z.string(), version: z.int().min(1), stores: z.array(objectStoreSchema) });
export type StoredDatabase = z.output<typeof databaseSchema>;

const originStorageSchema = z.object({
  origin: z.string().overwrite((text) => parseWebUrl(text)?.origin ?? text),
  localStorage: itemsSchema,
  sessionStorage: itemsSchema,
  indexedDB: z.array(databaseSchema).optional(),
  opfs: z.array(z.unknown()).max(0, 'files cannot be restored. Save the state without opfs').optional(),
});
export type OriginStorage = z.output<typeof originStorageSchema>;

/** What a browser remembers of a login, in the shape of Playwright's storage state. */
export const storageStateSchema = z.object({
  cookies: z.array(acceptedCookieSchema),
  origins: z.array(originStorageSchema).default([]),
});
export type StorageState = z.output<typeof storageStateSchema>;
