// What becomes of an edit. It starts as untested, and only what was seen makes it better.
import { betterOutcome, type EditOutcome } from '../../contracts/results/change.ts';
import { keyframesNameOf } from '../../css/edits/declarations.ts';
import { pseudoElementIn } from '../../css/states/selector-ways.ts';
import { isCompared } from '../../page/cascades/in-page/pseudo-elements.ts';
import type { Concern, Shortfall } from '../../page/states/explore.ts';

/** What is known of an edit before any element is looked at. */
export function firstOutcome({ subject, properties }: Concern): EditOutcome {
  if (subject.resolved || keyframesNameOf(subject) !== undefined) return 'no-match';
  // These act through the rules that name them, and fall short if none of those has an element.
  if (properties.includes('@property') || properties.includes('@function')) return 'tested';
  return subject.selector.startsWith('@') ? 'not-computed' : 'unsupported';
}

/** An edit that was in force is tested only if no state was left out in which it could show. */
export function withShortfall(outcome: EditOutcome, shortfall: Shortfall | undefined): EditOutcome {
  if (shortfall === undefined) return outcome;
  if (outcome !== 'tested')
    return shortfall === 'unread' || shortfall === 'scripted' ? outcome : betterOutcome(outcome, shortfall);
  return shortfall === 'limit' || shortfall === 'unread' ? shortfall : 'partly';
}

/** The best that has become of each edit so far. */
export class BestOutcomes {
  readonly #outcomes = new Map<Concern, EditOutcome>();

  constructor(edits: Concern[]) {
    for (const edit of edits) this.#outcomes.set(edit, firstOutcome(edit));
  }

  /** Undefined for an edit that is not watched. */
  of(edit: Concern): EditOutcome | undefined {
    return this.#outcomes.get(edit);
  }

  /** What was seen of a pseudo-element whose styles cannot be read proves nothing. */
  note(edits: Concern[], seen: EditOutcome): void {
    for (const edit of edits) {
      const outcome = isCompared(pseudoElementIn(edit.subject)) ? seen : 'not-computed';
      this.#outcomes.set(edit, betterOutcome(this.of(edit) ?? outcome, outcome));
    }
  }
}
