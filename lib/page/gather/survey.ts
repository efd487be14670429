// Lists the classes and ids of each frame, and those that came and went.
import type { Presence } from '../../css/names.ts';
import type { OpenPage, TabFrame } from '../../browser/engine.ts';
import type { Survey } from '../../browser/in-page/matching/survey.ts';
import { type Gathered, gathering } from './gathered.ts';

export interface SurveyedFrame {
  /** The way to query the browser. */
  frame: TabFrame;
  survey: Survey;
  isPresent: Presence;
}

export type SurveyedFrames = [SurveyedFrame, ...SurveyedFrame[]];

async function surveyFrame(frame: TabFrame): Promise<SurveyedFrame> {
  const survey = await frame.call('survey');
  const names = {
    class: new Set(survey.classes.map(([name]) => name.toLowerCase())),
    id: new Set(survey.ids.map((id) => id.toLowerCase())),
  };
  return { frame, survey, isPresent: (kind, name) => names[kind].has(name) };
}

/** The main frame comes first. A frame that reached a limit is reported, since a verdict could depend on the rest. */
export function surveyFrames(page: OpenPage): Promise<Gathered<SurveyedFrames>> {
  return gathering(async (notes) => {
    const [main, ...others] = page.frames;
    const frames = await Promise.all([surveyFrame(main), ...others.map(surveyFrame)]);
    const surveys = frames.map(({ survey }) => survey);
    if (surveys.some(({ hasTooManyNames }) => hasTooManyNames))
      notes.gap({ code: 'limit-exceeded', message: 'More names came and went on the page than are remembered.' });
    if (surveys.some(({ hasTooManyMessages }) => hasTooManyMessages)) {
      notes.warn({
        code: 'messages-unread',
        message: 'The page got more messages than are read. The rest may add any name, unless you pass --source.',
      });
    }
    return frames;
  });
}
