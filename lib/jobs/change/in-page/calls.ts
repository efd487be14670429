import { mark } from '../../../browser/in-page/pictures/marks.ts';
import { numberOf } from '../../../page/states/in-page/numbering.ts';
import { setCauseRules } from './causes.ts';
import { settleAnimations } from './computed-styles.ts';
import { findTwinDrawings, rememberTwinDrawings } from './drawings.ts';
import { elementsWithKeys } from './element-keys.ts';
import { fontFamilies } from './font-families.ts';
import { forgetPaths } from './grouped-changes.ts';
import { rulesInForce } from './rules-in-force.ts';
import { groupSideChanges, sideCauses } from './side-changes.ts';
import { readSideStyles, rememberKeyframes } from './side-styles.ts';
import { readSideTree, sideNumbers, sidePaths } from './side-tree.ts';
import { compareStyles } from './style-differences.ts';
import {
  copyAddedRules,
  countRules,
  loadCopies,
  loadFonts,
  removeCopies,
  restyleOnSwitch,
  showCopies,
} from '../../../page/cascades/in-page/stylesheet-copies.ts';
import { type WatchedRule, watchRules } from './watched-rules.ts';

function markChanged(elementKeys: number[], maxCount: number): void {
  settleAnimations();
  mark([elementsWithKeys(elementKeys)], maxCount);
}

/** A page that is kept open is tried many times. */
function beginTry(rules: WatchedRule[]): number[] {
  forgetPaths();
  return watchRules(rules);
}

const numbersOfKeys = (elementKeys: number[]): number[] => elementsWithKeys(elementKeys).map(numberOf);

export const CHANGE_CALLS = {
  countRules,
  loadCopies,
  copyAddedRules,
  showCopies,
  loadFonts,
  removeCopies,
  restyleOnSwitch,
  findTwinDrawings,
  rememberTwinDrawings,
  watchRules: beginTry,
  rulesInForce,
  numbersOfKeys,
  compareStyles,
  setCauseRules,
  fontFamilies,
  markChanged,
  readSideTree,
  sideNumbers,
  sidePaths,
  rememberKeyframes,
  readSideStyles,
  sideCauses,
  groupSideChanges,
};

type Calls = typeof CHANGE_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
