// Takes the messages of a context to the writer of a folder. A failure is a warning, and never a test's.
import { memoized } from '../../collections/maps.ts';
import { messageOf } from '../../contracts/errors.ts';
import { endsWithin } from '../../browser/deadline.ts';
import { type RecordingWriter, recordingWriter } from '../write-recording.ts';
import type { Sink } from './context-recorder.ts';
import { maskTestName } from './test-name.ts';

export interface SinkOptions {
  /** An absolute path. */
  folder: string;
  /** An address on the site under test. */
  site: string | undefined;
  testName: () => string | undefined;
  warn: (problem: string) => void;
}

/** @limit recording Playwright waits {DISK_WAIT_MS} for the disk when a worker ends. */
const DISK_WAIT_MS = 10_000;

/** A writer remembers what was typed in one context, and masks it in the next. */
const writers = new Map<string, RecordingWriter>();

export const isSwitchedOff = (): boolean => /^(off|false|0)$/i.test(process.env.CHECK_CSS_RECORDING ?? '');

export const cannotWrite = (folder: string, thrown: unknown): string =>
  `The recording in ${folder} is incomplete: ${messageOf(thrown)}`;

/** Settles once all that the sinks of this process have taken is written. */
export async function allWritten(warn: SinkOptions['warn']): Promise<void> {
  const writing = [...writers.values()].map((writer) => writer.idle());
  if (!(await endsWithin(DISK_WAIT_MS, writing))) warn('The disk is slow, so the last states may be missing.');
}

export function folderSink({ folder, site = '', testName, warn }: SinkOptions): Sink {
  const writer = writers.get(folder) ?? recordingWriter(folder);
  writers.set(folder, writer);
  const origin = /^https?:/i.test(site) ? URL.parse(site)?.origin : undefined;
  const masked = memoized((name) => maskTestName(name, process.env));

  async function write(message: string, firstOrigin: string | undefined): Promise<void> {
    const name = testName();
    await writer.add(message, { test: name && masked(name), site: origin ?? firstOrigin });
  }

  return {
    take: (message, firstOrigin) =>
      void write(message, firstOrigin).catch((thrown) => warn(cannotWrite(folder, thrown))),
    knownKeys: () => writer.recentKeys(),
    warn,
  };
}
