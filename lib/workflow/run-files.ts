// Where the workflow keeps a run. Every file in the work folder is written once, and the first writer wins, so a step
// that is delivered twice, even at the same time, changes nothing.
import { parseJson, writeJson } from '../codecs/index.ts';
import type { Audit } from '../contracts/audit.ts';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { LinkLists, PageResult } from '../contracts/results/page-result.ts';
import type { Placement } from '../contracts/results/run-recording.ts';
import type { Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { Store } from '../contracts/store.ts';
import type { PageRef } from '../contracts/workflow.ts';
import type { AdmissionState, Visit } from '../discover/admission.ts';
import { type AuditRecords, auditRecords } from '../http/audit-records.ts';
import type { Totals } from '../run/totals.ts';
import { digest } from '../text/digest.ts';
import type { Question } from '../jobs/job.ts';
import { resultKey } from '../run/page-store.ts';

/** Gives the store below a folder of the deployment, such as `runs/ID/`. */
export type Storage = (folder: string) => Store;

export interface Shard {
  pages: PlannedPage[];
  recording?: Placement;
  /** Set when a shard is only reduced again: for each page, the URL that it counts under if that is another. */
  firstNames?: (string | null)[];
  /** Set for a job's follow-up: the pages at `offsets` are asked again, and added to the totals of the shard `after`. */
  followUp?: { question: Question; after: string; offsets: number[] };
}

/** What the planner needs of an audited page: its links, and the URLs that identify it. */
export type PageLinks = Visit & Pick<PageResult, 'url' | 'identities'>;

export interface Round {
  /** All shards so far, in the order of the report. */
  shards: string[];
  /** Those that this round works on. With none, the run is ready to finish. */
  pending: string[];
  /** How many of `pending` earlier rounds have worked on, where they are too many for one. */
  doneCount?: number;
  pageCount: number;
  /** Present while a crawl may find more. */
  admission?: AdmissionState;
  recording?: Placement;
  /** Whether the pages that only the recording has have been planned. */
  hasRecordedPages?: boolean;
  /** Whether duplicates across shards have been resolved. */
  isSettled: boolean;
  /** Whether the job has been asked for its follow-up. */
  isFollowedUp?: boolean;
  startGaps: Notice[];
  crawlGaps: Notice[];
  warnings: Notice[];
}

export interface WorkFile<Content> {
  find(): Promise<Content | undefined>;
  read(): Promise<Content>;
  /** Whether this call was the first. */
  write(content: Content): Promise<boolean>;
}

export interface RunFiles {
  id: string;
  records: AuditRecords;
  /** The run, in the same layout as a local one. */
  store: Store;
  work: Store;
  request: WorkFile<CheckedRequest>;
  start: WorkFile<{ executionArn: string; startedAt: string }>;
  /** Written to stop the run. It holds the reason. */
  stop: WorkFile<Notice>;
  round(index: number): WorkFile<Round>;
  shard(id: string): WorkFile<Shard>;
  pageLinks(shard: string): WorkFile<PageLinks[]>;
  /** The links of a page with their tokens, which its result lacks. */
  unmaskedLinks(url: string): WorkFile<LinkLists>;
  totals(shard: string): WorkFile<Totals>;
  /** The report without the pages' details. A schedule's next run is compared with it. */
  briefReport: WorkFile<Report>;
  /** The finished audit. The first one written is final. */
  ending: WorkFile<Audit>;
  /** Written once the finished event is published. */
  announced: WorkFile<true>;
}

function workFile<Content>(work: Store, name: string): WorkFile<Content> {
  const key = `${name}.json`;
  async function find(): Promise<Content | undefined> {
    const bytes = await work.get(key);
    return bytes && (parseJson(bytes) as Content);
  }
  return {
    find,
    async read() {
      const content = await find();
      if (content !== undefined) return content;
      throw new CheckCssError('run-unreadable', `The run's ${key} is gone. The audit was deleted, or has expired.`);
    },
    write: (content) => work.putIfAbsent(key, writeJson(content)),
  };
}

export const runFolderOf = (id: string): string => `runs/${id}/`;
export const workFolderOf = (id: string): string => `work/${id}/`;

export function runFiles(storage: Storage, id: string): RunFiles {
  const work = storage(workFolderOf(id));
  return {
    id,
    records: auditRecords(storage('')),
    store: storage(runFolderOf(id)),
    work,
    request: workFile(work, 'request'),
    start: workFile(work, 'start'),
    stop: workFile(work, 'stop'),
    round: (index) => workFile(work, `rounds/${index}`),
    shard: (shard) => workFile(work, `shards/${shard}`),
    pageLinks: (shard) => workFile(work, `outlines/${shard}`),
    unmaskedLinks: (url) => workFile(work, `links/${digest(url)}`),
    totals: (shard) => workFile(work, `totals/${shard}`),
    briefReport: workFile(work, 'brief-report'),
    ending: workFile(work, 'ending'),
    announced: workFile(work, 'announced'),
  };
}

/** The page that the workflow points at, what it is asked if it is a follow-up, and where its result goes. */
export interface PageTask {
  page: PlannedPage;
  recording?: Placement;
  question?: Question;
  key: string;
}

export async function taskAt(files: RunFiles, { shard, offset }: PageRef): Promise<PageTask> {
  const { pages, recording, followUp } = await files.shard(shard).read();
  const page = pages[offset];
  if (page) return { page, recording, question: followUp?.question, key: resultKey(page.url, followUp?.question) };
  throw new CheckCssError('invalid-request', `The shard has no page ${offset}.`);
}
