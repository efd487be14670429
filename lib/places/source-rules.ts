// The rules of a project's style sources, each with the component or module that it belongs to.
import path from 'node:path';
import { append } from '../collections/maps.ts';
import { isModuleFile, syntaxOfFile } from '../css/source-tree.ts';
import { inPlace, isComponent, type StyleBlock, styleBlocks } from '../css/style-blocks.ts';
import { type WrittenRule, writtenRules } from '../css/written-rules.ts';
import { angularComponents } from './angular-styles.ts';
import { mayLeaveScope, plainWritten, type WrittenNames } from './plain-selectors.ts';

export interface SourceRule extends WrittenRule {
  file: string;
  /** A `global` rule may still be pulled into a component, as a partial's is. */
  scope: StyleBlock['scope'];
  /** Stands for the component or module. */
  owner: string;
  /** Whether a build always gives it a scope mark or a hashed name. */
  isAlwaysScoped: boolean;
  /** The next rule of its file that declares anything. */
  next?: SourceRule;
}

export interface SourceRules {
  /** A rule is listed under each of its selectors, which are plain. */
  bySelector: Map<string, SourceRule[]>;
  /** The rules of modules, by `shapeOf`. */
  byShape: Map<string, SourceRule[]>;
  countsByOwner: Map<string, number>;
  names: WrittenNames;
}

/** A rule that only holds nested ones is built into nothing. */
export const declaresAnything = ({ declarations, hasMixin, selectors }: WrittenRule): boolean =>
  declarations.length > 0 || hasMixin || selectors.some((selector) => selector.startsWith('@'));

function wholeFile(file: string, text: string): StyleBlock {
  return { start: 0, end: text.length, syntax: syntaxOfFile(file), scope: isModuleFile(file) ? 'module' : 'global' };
}

function rulesOfBlock(file: string, text: string, block: StyleBlock, owner: string): SourceRule[] {
  const { syntax, scope } = block;
  if (syntax === 'sass' || syntax === 'other') return [];
  const staysInScope = (selector: string): boolean =>
    !mayLeaveScope(selector) && (scope === 'scoped' || (scope === 'module' && selector.includes('.')));
  return writtenRules(inPlace(text, block), syntax).map((rule) => ({
    ...rule,
    selectors: [...new Set(rule.selectors.flatMap(plainWritten))],
    file,
    scope,
    owner,
    isAlwaysScoped: rule.selectors.some(staysInScope),
  }));
}

/** The Angular component that names each stylesheet. One that several name belongs to none. */
function stylesheetOwners(texts: Map<string, string>): Map<string, string | undefined> {
  const owners = new Map<string, string | undefined>();
  for (const [script, text] of texts) {
    for (const [at, { urls }] of (script.endsWith('.ts') ? angularComponents(text) : []).entries()) {
      for (const file of urls.map((url) => path.posix.join(path.posix.dirname(script), url)))
        owners.set(file, owners.has(file) ? undefined : `${script}#${at}`);
    }
  }
  return owners;
}

function rulesOfFile(file: string, text: string, owner: string | undefined): SourceRule[] {
  if (isComponent(file)) return styleBlocks(text, file).flatMap((block) => rulesOfBlock(file, text, block, file));
  if (file.endsWith('.ts')) {
    return angularComponents(text).flatMap(({ blocks }, at) =>
      blocks.flatMap((block) => rulesOfBlock(file, text, block, `${file}#${at}`)),
    );
  }
  const block = wholeFile(file, text);
  return rulesOfBlock(file, text, owner === undefined ? block : { ...block, scope: 'scoped' }, owner ?? file);
}

/** `texts` has each file's text: stylesheets, components, and the scripts of Angular's components. */
export function indexSourceRules(texts: Map<string, string>): SourceRules {
  const owners = stylesheetOwners(texts);
  const index: SourceRules = {
    bySelector: new Map(),
    byShape: new Map(),
    countsByOwner: new Map(),
    names: { all: new Set(), inModules: new Set() },
  };
  for (const [file, text] of texts) {
    const rules = rulesOfFile(file, text, owners.get(file));
    rules.filter(declaresAnything).forEach((rule, at, all) => (rule.next = all[at + 1]));
    for (const rule of rules) addRule(index, rule);
  }
  return index;
}

/** Selectors without the names of their classes. */
export const shapeOf = ({ selectors }: WrittenRule): string => selectors.join().replace(/\.[\w\uE000-]+/g, '.');

function addRule({ bySelector, byShape, countsByOwner, names }: SourceRules, rule: SourceRule): void {
  if (rule.scope === 'module') append(byShape, shapeOf(rule), rule);
  if (declaresAnything(rule)) countsByOwner.set(rule.owner, (countsByOwner.get(rule.owner) ?? 0) + 1);
  for (const selector of rule.selectors) {
    append(bySelector, selector, rule);
    for (const name of selector.match(/(?<=[.#]|^@keyframes )[\w-]+/g) ?? []) {
      names.all.add(name);
      if (rule.scope === 'module') names.inModules.add(name);
    }
  }
}
