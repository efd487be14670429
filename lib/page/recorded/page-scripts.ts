import type { GatherContext } from '../gather/context.ts';
import type { EvidenceSettings } from '../gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../gather/gathered.ts';
import { surveyFrames } from '../gather/survey.ts';

/** For a job that reads scripts only when it has to. A state may have to, when the page itself is long closed. */
export function readScriptsForStates(settings: EvidenceSettings, context: GatherContext): Promise<Gathered<void>> {
  return gathering(async (notes) => {
    const { recording, page } = context;
    if (!recording || recording.state || recording.live.evidence) return;
    const { gatherEvidence } = await import('../gather/evidence/evidence.ts');
    const frames = (await surveyFrames(page)).open().value;
    // An edit that needs a script which could not be read is staged nowhere, and so ends as untested by itself.
    notes.add({ warnings: (await gatherEvidence(frames, settings, context)).open().gaps });
  });
}
