import type { Invocation } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/notice.ts';
import type { PageRequest } from '../../contracts/page-request.ts';
import type { BrowserName } from '../../contracts/page-settings.ts';
import type { Presence } from '../../css/names.ts';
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
  isPresent: Presence;
}

export type SurveyedFrames = [SurveyedFrame, ...SurveyedFrame[]];

async function surveyed(frame: Frame): Promise<SurveyedFrame> {
  const survey = await frame.call('survey');
  const names = {
    class: new Set(survey.classes.map(([name]) => name.toLowerCase())),
    id: new Set(survey.ids.map((id) => id.toLowerCase())),
  };
  return { frame, survey, isPresent: (kind, name) => names[kind].has(name) };
}

/** The main frame first. */
export function surveyFrames({ frames: [main, ...others] }: OpenPage): Promise<SurveyedFrames> {
  return Promise.all([surveyed(main), ...others.map(surveyed)]);
}
