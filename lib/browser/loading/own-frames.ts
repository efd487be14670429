import type { Tab, TabFrame } from '../engine.ts';

/** The frames of the page's own site: on its host, at any port, or made by such a frame. */
export async function ownFrames(tab: Tab): Promise<[TabFrame, ...TabFrame[]]> {
  const [main, ...others] = await tab.frames();
  const host = URL.parse(main.url)?.hostname;
  const isOwn = ({ url, parent }: TabFrame): boolean => {
    if (!parent) return true;
    if (/^(about:(blank|srcdoc)|blob:|data:|javascript:|$)/.test(url)) return isOwn(parent);
    return /^https?:/.test(url) && URL.parse(url)?.hostname === host;
  };
  return [main, ...others.filter(isOwn)];
}
