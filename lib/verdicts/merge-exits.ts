import { type Exits, MAX_OWN_LINKS } from '../contracts/results/reach.ts';

/** Keeps what sorts first, so the result is bounded and the same in any order and grouping. */
export function mergeExits(parts: Exits[]): Exits {
  const firstOf = (key: 'form' | 'post'): string | undefined => parts.flatMap((part) => part[key] ?? []).sort()[0];
  const [form, post] = [firstOf('form'), firstOf('post')];
  const links = [...new Set(parts.flatMap((part) => part.links))].sort().slice(0, MAX_OWN_LINKS + 1);
  return { links, ...(form && { form }), ...(post && { post }) };
}
