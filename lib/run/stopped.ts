// What a run that was stopped says of itself, and of each page that it did not audit.
import type { Notice } from '../contracts/results/notice.ts';
import { emptyResult, type PageResult } from '../contracts/results/page-result.ts';

export const STOPPED: Notice = { code: 'cancelled', message: 'The run was stopped before its end.' };

export const cancelledResult = (url: string): PageResult =>
  emptyResult(url, { status: 'failed', error: { code: 'cancelled', message: 'The run was stopped.' } });
