import { type Exits, MAX_OWN_LINKS } from '../contracts/results/reach.ts';

/** Keeps what sorts first, so the result is bounded and the same in any order and grouping. */
export function mergeExits(parts: Exits[]): Exits {
  const firstOf = (key: 'form' | 'post'): string | undefined => parts.flatMap((part) => part[key] ?? []).sort()[0];
  const [form, post] = [firstOf('form'), firstOf('post')];
  const allOf = (key: 'links' | 'recordedLinks'): string[] =>
    [...new Set(parts.flatMap((part) => part[key] ?? []))].sort().slice(0, MAX_OWN_LINKS + 1);
  const [links, recordedLinks] = [allOf('links'), allOf('recordedLinks')];
  return { links, ...(recordedLinks.length > 0 && { recordedLinks }), ...(form && { form }), ...(post && { post }) };
}
