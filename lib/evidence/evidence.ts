// Answers, from all of a page's scripts and templates, whether a name could be added and who says so.
import type { Evidence } from '../contracts/verdict.ts';
import type { Changes, NameKind } from '../css/relax.ts';
import type { Ability } from './clues.ts';
import { Lookup, memoized, Pieces, type Source } from './lookup.ts';

export interface PageEvidence extends Changes<Evidence> {
  does(ability: Ability): Evidence | undefined;
  /** Whether code names a class, so that renaming it would break something. */
  scriptsName(className: string): boolean;
}

/** Earlier sources are quoted before later ones. */
export function evidenceFrom(sources: Source[]): PageEvidence {
  const pieces = new Pieces(sources);
  const withRole = (...roles: Source['role'][]): Lookup =>
    new Lookup(
      sources.filter(({ role }) => roles.includes(role)),
      pieces,
    );
  const [code, makers, all] = [withRole('code'), withRole('code', 'template'), withRole('code', 'template', 'value')];
  const can = memoized((ability) => makers.exact('abilities', ability));
  // An attribute's value may become a class or an attribute, a tag where elements are made, and an id where ids are set.
  const [tags, ids] = [code.exact('abilities', 'creates') ? all : makers, code.exact('words', 'id') ? all : makers];
  const adders: Record<NameKind, (name: string) => Evidence | undefined> = {
    class: all.spelled,
    part: all.spelled,
    id: ids.spelled,
    attribute: memoized((name) => all.spelled(name) ?? all.exact('attributes', name)),
    tag: memoized((name) => tags.exact('tags', name) ?? (name.includes('-') ? makers.spelled(name) : undefined)),
  };
  return {
    adds: (kind, name) => adders[kind](name),
    removes: (kind, name) => (kind === 'tag' ? undefined : (code.exact('reads', name) ?? can('overwrites'))),
    does: can,
    scriptsName: (name) => (code.exact('reads', name) ?? (all.spelled(name) && code.spelled(name))) !== undefined,
  };
}
