import { digest } from '../../text/digest.ts';

/** Everything but the reports is in one folder, so that a run can sit among the user's own files. */
const RUN_FOLDER = 'check-css-run/';

/** The layout of a stored run. */
export const runKeys = {
  report: 'report.json',
  htmlReport: 'report.html',
  folder: RUN_FOLDER,
  manifest: `${RUN_FOLDER}run.json`,
  diff: `${RUN_FOLDER}diff.json`,
  saveSignal: `${RUN_FOLDER}save-signal.svg`,
  sources: `${RUN_FOLDER}sources.json`,
  files: `${RUN_FOLDER}files.json`,
  recording: `${RUN_FOLDER}recording/`,
  recordingIndex: `${RUN_FOLDER}recording/index.json`,
  state: (id: string): string => `${RUN_FOLDER}recording/${id}.jsonl`,
  pages: `${RUN_FOLDER}pages/`,
  page: (url: string): string => `${RUN_FOLDER}pages/${digest(url)}.json`,
  followUps: `${RUN_FOLDER}follow-ups/`,
  /** `asked` is what the page was asked this time, as a resumed run may ask something else. */
  followUp: (url: string, asked: string): string => `${RUN_FOLDER}follow-ups/${digest(`${url} ${asked}`)}.json`,
  stylesheet: (id: string): string => `${RUN_FOLDER}stylesheets/${id}.json`,
  edits: (id: string): string => `${RUN_FOLDER}edits/${id}.json`,
  screenshot: (fileName: string): string => `${RUN_FOLDER}screenshots/${fileName}`,
} as const;
