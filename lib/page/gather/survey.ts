import type { Invocation } from '../../contracts/invocation.ts';
import type { Notice } from '../../contracts/notice.ts';
import type { PageRequest } from '../../contracts/page-request.ts';
import type { BrowserName } from '../../contracts/page-settings.ts';
import type { Presence } from '../../css/names.ts';
import type { Frame, OpenPage } from '../../browser/engine.ts';
import type { Survey } from '../../browser/in-page/survey.ts';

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

/** The main frame first. What a frame had no room to keep is named, since a verdict could depend on it. */
export async function surveyFrames({ page, request, gaps }: Judging): Promise<SurveyedFrames> {
  const [main, ...others] = page.frames;
  const frames = await Promise.all([surveyed(main), ...others.map(surveyed)]);
  const surveys = frames.map(({ survey }) => survey);
  const tooMany = (what: string): number =>
    gaps.push({ code: 'limit-exceeded', message: `More ${what} came and went on the page than are remembered.` });
  if (surveys.some(({ forgotNames }) => forgotNames)) tooMany('names');
  if (request.selectors.length === 0 && surveys.some(({ forgotStylesheets }) => forgotStylesheets))
    tooMany('stylesheets');
  if (surveys.some(({ forgotMessages }) => forgotMessages)) {
    page.warn({
      code: 'messages-unread',
      message: 'The page got more messages than are read. Safelist the classes that only later ones name.',
    });
  }
  return frames;
}
