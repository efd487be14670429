// The ever wider views of what could change on a page. The first under which a selector matches is its reason.
import type { Evidence } from '../../contracts/verdict.ts';
import type { Changes, Presence } from '../../css/relax.ts';
import { evidenceFrom, type PageEvidence } from '../../evidence/evidence.ts';
import { nameKey } from '../../evidence/markup.ts';
import type { Judging, SurveyedFrame, SurveyedFrames } from './judging.ts';
import type { Stage } from './selectors.ts';
import { gatherSources } from './sources.ts';

export interface Outlook {
  stages: Stage[];
  evidence: PageEvidence;
  /** Whether a class or id, in lower case, was there for a while or could be added. */
  mayAppear: Presence;
}

/** What has happened once can happen again. It needs no evidence, which null stands for. */
function pastChanges(frames: SurveyedFrame[], lostNames: string[]): Changes<null> {
  const changed = new Set([...lostNames, ...frames.flatMap(({ survey }) => survey.changedNames)]);
  const lostElements =
    lostNames.some((key) => key.startsWith('tag ')) || frames.some(({ survey }) => survey.lostElements);
  const alters: Changes<null>['adds'] = (kind, name) => (changed.has(nameKey(kind, name)) ? null : undefined);
  return {
    adds: alters,
    removes: alters,
    does: (change) => (lostElements && change === 'reshapes' ? null : undefined),
  };
}

/** Libraries try out tags and attributes as they start, so only a class or id outweighs a script's evidence. */
function namesOnly(past: Changes<null>): Changes<null> {
  const alters: Changes<null>['adds'] = (kind, name) =>
    kind === 'class' || kind === 'id' ? past.adds(kind, name) : undefined;
  return { adds: alters, removes: alters, does: () => undefined };
}

export async function outlookOf(frames: SurveyedFrames, judging: Judging): Promise<Outlook> {
  const { sources, lostNames } = await gatherSources(frames, judging);
  const evidence = evidenceFrom(sources);
  const past = pastChanges(frames, lostNames);
  const present = new Set(frames.flatMap(({ survey }) => survey.classes.map(([name]) => name.toLowerCase())));
  const copied = (name: string): Evidence | undefined =>
    present.has(name) ? evidence.can('copies-classes') : undefined;
  const either: Changes<Evidence | null> = {
    adds: (kind, name) =>
      evidence.adds(kind, name) ?? (kind === 'class' ? copied(name) : undefined) ?? past.adds(kind, name),
    removes: (kind, name) => evidence.removes(kind, name) ?? past.removes(kind, name),
    does: (change) => evidence.does(change) ?? past.does(change),
  };
  return {
    stages: [
      { reason: 'transient', changes: namesOnly(past) },
      { reason: 'script', changes: either },
    ],
    evidence,
    mayAppear: (kind, name) => either.adds(kind, name) !== undefined,
  };
}
