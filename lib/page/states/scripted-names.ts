// The classes and attributes that may be staged: those that the page's scripts spell out, or that it has had before.
import { memoized } from '../../collections/maps.ts';
import type { ScriptedNames } from '../../css/states/loose-selectors.ts';
import { possibleChangesOf } from '../findings/possible-changes.ts';
import type { GatherContext } from '../gather/context.ts';
import { type EvidenceSettings, gatherEvidence } from '../gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../gather/gathered.ts';
import { surveyFrames } from '../gather/survey.ts';

export type ScriptEvidence = Omit<ScriptedNames, 'hasClass' | 'isOnPage'>;

/** Those in a piece of a script that holds markup, as `'<li class="item new">'`. It may be cut off. */
function classesInMarkup(text = ''): string[] {
  const values = text.toLowerCase().matchAll(/\sclass=(?:\\?["']([^"'\\]*)|([\w-]+))/g);
  return [...values].flatMap(([, quoted, bare = '']) => (quoted ?? bare).split(/\s+/));
}

export function scriptedNames(settings: EvidenceSettings, context: GatherContext): Promise<Gathered<ScriptEvidence>> {
  return gathering(async (notes) => {
    const frames = await notes.take(surveyFrames(context.page));
    const { value: evidence, gaps } = (await gatherEvidence(frames, settings, context)).open();
    // An edit that needs a script which could not be read is staged nowhere, and so ends as untested by itself.
    notes.add({ warnings: gaps });
    const { all, withSources = all, pastNames } = possibleChangesOf(frames, evidence);
    const isSpelled: ScriptEvidence['mayAdd'] = (kind, name) => {
      const cause = withSources.adds(kind, name.toLowerCase());
      return cause !== undefined && cause.strength !== 'guess';
    };
    // Many a library has the word `dir`, and a page that is turned round for it would show changes that nobody sees.
    const setsDirection = evidence.index.writes('attribute', 'dir') || isSpelled('class', 'rtl');
    const mayAdd: ScriptEvidence['mayAdd'] = (kind, name) =>
      isSpelled(kind, name) && (kind !== 'attribute' || name !== 'dir' || setsDirection);
    const isHook = (name: string): boolean => evidence.index.hookOf(name.toLowerCase()) !== undefined;
    const isWritten = memoized((name): boolean => {
      const lower = name.toLowerCase();
      return (
        evidence.index.writes('class', lower) ||
        classesInMarkup(evidence.index.adds('class', lower)?.text).includes(lower)
      );
    });
    const setsVariable = (name: string): boolean => evidence.index.mentions(name)?.strength === 'name';
    const reshapes = withSources.does('reshapes') !== undefined || withSources.does('creates') !== undefined;
    const isToggled = (name: string): boolean =>
      evidence.index.toggles(name.toLowerCase()) || pastNames.removes('class', name.toLowerCase()) !== undefined;
    return { mayAdd, isHook, isWritten, isToggled, setsVariable, reshapes };
  });
}
