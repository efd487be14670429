import type { TabFrame } from './engine.ts';
import type { Question } from './in-page/hook-channel.ts';

/** Whether the hooks of any of these frames say yes. A frame that cannot answer says no. */
export async function anyFrameSays(frames: TabFrame[], question: Question): Promise<boolean> {
  const answers = await Promise.all(frames.map((frame) => frame.call('ask', question).catch(() => false)));
  return answers.includes(true);
}
