import type { Invocation } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/notice.ts';
import type { PageRequest } from '../../contracts/page-request.ts';
import type { BrowserName } from '../../contracts/page-settings.ts';
import type { Frame, OpenPage } from '../engine.ts';
import type { Survey } from '../in-page/survey.ts';

/** One look at a page, and what is lent for it. */
export interface Judging extends Invocation {
  page: OpenPage;
  request: PageRequest;
  browser: BrowserName;
  /** Collects what a visitor gets and we could not read. */
  gaps: Notice[];
}

export interface SurveyedFrame {
  frame: Frame;
  survey: Survey;
}

export type SurveyedFrames = [SurveyedFrame, ...SurveyedFrame[]];

/** The main frame first. */
export function surveyFrames({ frames: [main, ...others] }: OpenPage): Promise<SurveyedFrames> {
  const surveyed = async (frame: Frame): Promise<SurveyedFrame> => ({ frame, survey: await frame.call('survey') });
  return Promise.all([surveyed(main), ...others.map(surveyed)]);
}
