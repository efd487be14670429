// A state's file has two lines of JSON: a short head, by which it is listed, and the state.
import type { z } from 'zod';
import { parseJson, writeJson } from '../codecs/index.ts';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { MAX_STATE_BYTES } from '../contracts/recording-limits.ts';
import {
  RECORDING_VERSION,
  type StateHead,
  stateHeadSchema,
  type StoredState,
  storedStateSchema,
} from '../contracts/recording.ts';
import { expandedLength } from './expand-state.ts';

export const STATE_EXTENSION = '.state.jsonl';
const NEWLINE = 0x0a;

export function stateFileText(head: Omit<StateHead, 'formatVersion'>, state?: StoredState): string {
  const lines = [{ formatVersion: RECORDING_VERSION, ...head }, ...(state ? [state] : [])];
  return lines.map((line) => `${writeJson(line)}\n`).join('');
}

export const damagedState = (name: string, why: string): CheckCssError =>
  new CheckCssError(
    'recording-unreadable',
    `The recorded state ${name} is damaged: ${why}. Delete it, or record again.`,
  );

export const oversizedState = (name: string): CheckCssError =>
  damagedState(name, `it is larger than ${MAX_STATE_BYTES / 2 ** 20} MB`);

function parseLine<Value>(line: Uint8Array, name: string, schema: z.ZodType<Value>): Value {
  let value: unknown;
  try {
    value = parseJson(line);
  } catch (thrown) {
    throw damagedState(name, messageOf(thrown).replace(/\.$/, ''));
  }
  const version: unknown = value instanceof Object ? Reflect.get(value, 'formatVersion') : undefined;
  if (typeof version === 'number' && version > RECORDING_VERSION) {
    const message = `${name} has format version ${version}, and this check-css reads recordings up to ${RECORDING_VERSION}. Upgrade check-css.`;
    throw new CheckCssError('recording-too-new', message);
  }
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [issue] = error.issues;
  throw damagedState(name, `${issue?.path.join('.') || 'its content'} is wrong (${issue?.message})`);
}

/** `start` is the file, or enough of it to hold its first line. */
export function parseStateHead(start: Uint8Array, name: string): StateHead {
  const end = start.indexOf(NEWLINE);
  return parseLine(end < 0 ? start : start.subarray(0, end), name, stateHeadSchema);
}

/** Checks a whole file. `name` is for the error, which is `recording-unreadable` or `recording-too-new`. */
export function parseStateFile(bytes: Uint8Array, name: string): StoredState {
  parseStateHead(bytes, name);
  const state = parseLine(bytes.subarray(bytes.indexOf(NEWLINE) + 1), name, storedStateSchema);
  if (expandedLength(state) > MAX_STATE_BYTES) throw oversizedState(name);
  return state;
}
