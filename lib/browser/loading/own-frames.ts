import type { Tab, TabFrame } from '../engine.ts';

/** Whether a frame below the main one is of the page's own site: on its host, at any port, or made by such a frame. */
export function isOwnFrame({ url, parent }: Pick<TabFrame, 'url' | 'parent'>, main: TabFrame): boolean {
  if (/^(about:(blank|srcdoc)|blob:|data:|javascript:|$)/.test(url))
    return parent !== undefined && (parent === main || isOwnFrame(parent, main));
  return /^https?:/.test(url) && URL.parse(url)?.hostname === URL.parse(main.url)?.hostname;
}

export async function ownFrames(tab: Tab): Promise<[TabFrame, ...TabFrame[]]> {
  const [main, ...others] = await tab.frames();
  return [main, ...others.filter((frame) => isOwnFrame(frame, main))];
}
