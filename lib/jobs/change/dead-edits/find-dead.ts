// Looks an untested edit up in the judge's verdicts. It is dead if all that it edits is unused.
import type { ListedEdit } from '../../../contracts/results/change.ts';
import type { DefinitionKind } from '../../../contracts/results/definition.ts';
import type { Report } from '../../../contracts/results/report.ts';
import type { Store } from '../../../contracts/store.ts';
import { selectorText } from '../../../css/query.ts';
import { type Resolved, resolveList, resolveSelectors, type Unresolved } from '../../../css/resolve.ts';
import { scanStylesheet } from '../../../css/scan.ts';
import { selectorIdentity } from '../../../css/selector-identity.ts';
import { readStylesheet } from '../../../store/read-stored.ts';

const DEFINING: [DefinitionKind, RegExp][] = [
  ['keyframes', /^@(?:-\w+-)?keyframes ["']?(.*?)["']?$/],
  ['font-face', /^@font-face ["']?(.+?)["']?$/],
  ['custom-property', /^@property (.+)$/],
];

const keyOfSelector = (resolved: Resolved | Unresolved | undefined): string | undefined =>
  typeof resolved === 'object' ? selectorIdentity(selectorText(resolved.selector)) : undefined;

/** The families of fonts are the same in any case. */
const keyOfDefinition = (kind: DefinitionKind, name: string): string =>
  `@${kind} ${kind === 'font-face' ? name.toLowerCase() : name}`;

function keyOfEdit({ selector }: ListedEdit): string | undefined {
  if (!selector.startsWith('@')) return keyOfSelector(resolveList(selector)[0]);
  const [key] = DEFINING.flatMap(
    ([kind, shape]) =>
      shape
        .exec(selector)
        ?.slice(1)
        .map((name) => keyOfDefinition(kind, name)) ?? [],
  );
  return key;
}

/**
 * A selector's verdict is that in the edit's own stylesheet, or else the liveliest in any. What the judge has not seen is
 * not dead.
 */
export async function deadEditFinder(
  { stylesheets = [], definitions = [] }: Partial<Pick<Report, 'stylesheets' | 'definitions'>>,
  store: Store,
): Promise<(edit: ListedEdit) => boolean> {
  const areUnused = new Map<string, boolean>();
  const note = (key: string, status: string): unknown =>
    areUnused.set(key, status === 'unused' && (areUnused.get(key) ?? true));
  for (const { id, url, rules } of stylesheets) {
    const resolved = resolveSelectors(scanStylesheet((await readStylesheet(store, id)).text));
    for (const [index, { selector, status }] of rules.flatMap(({ selectors }) => selectors).entries()) {
      const own = resolved[index];
      // An edit has a selector in `@scope` as it is written.
      const spellings = typeof own === 'object' && own.scopes.length > 0 ? [own, ...resolveList(selector)] : [own];
      for (const key of spellings.flatMap((each) => keyOfSelector(each) ?? []))
        for (const each of [key, `${url}\0${key}`]) note(each, status);
    }
  }
  for (const { kind, name, status } of definitions) note(keyOfDefinition(kind, name), status);

  return (edit) => {
    const key = keyOfEdit(edit);
    const isUnused = key !== undefined && (areUnused.get(`${edit.stylesheet}\0${key}`) ?? areUnused.get(key));
    return (
      isUnused || (edit.variables?.every((name) => areUnused.get(keyOfDefinition('custom-property', name))) ?? false)
    );
  };
}
