// The recordings of a run, joined into one, as its store holds them and as a service is sent them.
import { z } from 'zod';
import { MAX_RECORDED_STATES } from '../recording-limits.ts';
import { noticeSchema } from './notice.ts';
import { FORMAT_VERSION } from './page-result.ts';
import { countSchema } from './verdict.ts';
import { isWebUrl } from '../../urls/page-url.ts';

/** @limit recording Sites in an audit's recordings: {MAX_RECORDED_ORIGINS}. */
const MAX_RECORDED_ORIGINS = 1000;
/** Leaves a megabyte of a request's 5 MB for the rest of it. */
export const MAX_PACKED_STATES_LENGTH = 4_000_000;
const MAX_TEXT_LENGTH = 20_000;
const MAX_NOTICES = 1000;

function webUrlOf(text: string): URL | undefined {
  const url = URL.parse(text);
  return url && isWebUrl(url) ? url : undefined;
}

const originSchema = z.string().refine((text) => webUrlOf(text)?.origin === text, 'must be an http or https origin');
const sitesSchema = z.array(originSchema).max(MAX_RECORDED_ORIGINS);
const noticesSchema = z.array(noticeSchema).max(MAX_NOTICES);

const listedStateSchema = z.object({
  /** It names the state's file. */
  id: z.string().regex(/^[\da-f]{24}$/),
  /** Where it was recorded. */
  url: z.string().max(MAX_TEXT_LENGTH).refine(webUrlOf, 'must be an http or https URL'),
  test: z.string().max(MAX_TEXT_LENGTH).optional(),
  /** What messages call it. It is never opened. */
  file: z.string().max(MAX_TEXT_LENGTH),
});
export type ListedState = z.infer<typeof listedStateSchema>;

export const recordingIndexSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  /** The origins that were recorded as the site. A state of any other is foreign, such as a payment provider's. */
  sites: sitesSchema,
  states: z.array(listedStateSchema).max(MAX_RECORDED_STATES),
  /** The states that are damaged, or that the recorder could not keep. */
  gaps: noticesSchema,
});
export type RecordingIndex = z.infer<typeof recordingIndexSchema>;

export interface OpenRecording {
  index: RecordingIndex;
  /** The files of those of its states that the run's store lacks, in the order of the index. */
  states(this: void): AsyncGenerator<{ id: string; bytes: Uint8Array }>;
}

/** `states` is the index and the states' files, in base64. See `run/packed-recording.ts`. */
export const packedRecordingSchema = z.strictObject({
  sites: sitesSchema,
  states: z
    .string()
    .max(MAX_PACKED_STATES_LENGTH)
    .regex(/^[a-zA-Z\d+/]+=*$/, 'must be base64'),
});
export type PackedRecording = z.infer<typeof packedRecordingSchema>;

/** Where a run audits its recording. The store holds the states. */
export const placementSchema = z.object({
  /** Tells it from another recording, in a cache. */
  id: z.string(),
  /** For each recorded origin, the one that its states are audited at. The states of any other are left out. */
  origins: z.record(originSchema, originSchema),
  /** The run's first live page, which tells what the site's stylesheets are called now. */
  siteUrl: z.string().optional(),
});
export type Placement = z.infer<typeof placementSchema>;

const amountSchema = z.object({ selectors: countSchema, rules: countSchema, bytes: countSchema });
export type ReachedAmount = z.infer<typeof amountSchema>;

const coverageSchema = z.object({
  /** What pages and states have reached together. */
  used: amountSchema,
  /** What only recorded states reach. A rule counts if none of its selectors is used without them. */
  added: amountSchema,
  /** What is `possible` by more than a guess, so that neither a page nor a state has reached it. */
  unreached: amountSchema,
});
export type Coverage = z.infer<typeof coverageSchema>;

const fileCoverageSchema = coverageSchema.extend({
  /** The file that the rules were written in, or for a dependency its package's folder. */
  file: z.string(),
  isDependency: z.boolean(),
});
export type FileCoverage = z.infer<typeof fileCoverageSchema>;

/** What a report says of its run's recordings. */
export const reportedRecordingSchema = z.object({
  origins: placementSchema.shape.origins,
  /** The states that were audited, and those of them that are of another build. */
  stateCount: countSchema,
  staleCount: countSchema,
  /** The tests that reached them first. */
  testCount: countSchema,
  /** The pages that they are of, and those of them that were not loaded. */
  pageCount: countSchema,
  addedPageCount: countSchema,
  /** Present if stylesheets were judged. The files with the most unreached CSS come first, and dependencies last. */
  coverage: coverageSchema.extend({ files: z.array(fileCoverageSchema) }).optional(),
});
export type ReportedRecording = z.infer<typeof reportedRecordingSchema>;
