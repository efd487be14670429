// The classes and attributes that may be staged: those that the page's scripts spell out, or that it has had before.
import type { ScriptedNames } from '../../css/states/loose-selectors.ts';
import { possibleChangesOf } from '../findings/possible-changes.ts';
import type { GatherContext } from '../gather/context.ts';
import { type EvidenceSettings, gatherEvidence } from '../gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../gather/gathered.ts';
import { surveyFrames } from '../gather/survey.ts';

export type ScriptEvidence = Pick<ScriptedNames, 'mayAdd' | 'isHook' | 'isWritten' | 'reshapes'>;

export function scriptedNames(settings: EvidenceSettings, context: GatherContext): Promise<Gathered<ScriptEvidence>> {
  return gathering(async (notes) => {
    const frames = await notes.take(surveyFrames(context.page));
    const { value: evidence, gaps } = (await gatherEvidence(frames, settings, context)).open();
    // An edit that needs a script which could not be read is staged nowhere, and so ends as untested by itself.
    notes.add({ warnings: gaps });
    const { all, withSources = all } = possibleChangesOf(frames, evidence);
    const mayAdd: ScriptEvidence['mayAdd'] = (kind, name) => {
      const cause = withSources.adds(kind, name.toLowerCase());
      return cause !== undefined && cause.strength !== 'guess';
    };
    const isHook = (name: string): boolean => evidence.index.hooks(name.toLowerCase());
    const isWritten = (name: string): boolean => evidence.index.writesClass(name.toLowerCase());
    return { mayAdd, isHook, isWritten, reshapes: withSources.does('reshapes') !== undefined };
  });
}
