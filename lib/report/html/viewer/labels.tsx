// The small pieces that every view uses to show a verdict.
import type { ComponentChildren, VNode } from 'preact';
import { outlineColor } from '../../../page/pictures/outline-colors.ts';
import type { Impact, Status } from '../../../contracts/verdict.ts';
import { type Advice, STATUSES, type Usage } from '../../advice.ts';
import { linkTo } from './route.ts';

export const ADVICE_NAMES: Record<Advice, string> = {
  'change-freely': 'Change freely',
  'take-care': 'Take care',
  'do-not-touch': 'Do not touch',
};

export const IMPACTS: Impact[] = ['none', 'local', 'shared', 'critical'];

export const STATUS_MEANINGS: Record<Status, string> = {
  used: 'Matches on an audited page',
  possible: 'Matches nothing now, but can',
  unknown: 'Cannot be judged',
  unused: 'Has no way to match',
};

export function Badge({ tone, children }: { tone: string; children?: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children ?? tone}</span>;
}

export function ImpactMeter({ impact }: { impact: Impact }): VNode {
  return (
    <span class="impact">
      <span class="steps" aria-hidden="true">
        {[1, 2, 3].map((step) => (
          <i class={step <= IMPACTS.indexOf(impact) ? 'on' : undefined} />
        ))}
      </span>
      {impact}
    </span>
  );
}

/** Decoration: the same figures always stand beside it as text. */
export function UsageBar({ usage }: { usage: Usage }): VNode {
  return (
    <span class="usage-bar" aria-hidden="true">
      {STATUSES.filter((status) => usage[status].bytes > 0).map((status) => (
        <i class={status} style={{ flexGrow: usage[status].bytes }} />
      ))}
    </span>
  );
}

/** The colour that a `-s` selector has in the screenshots. */
export function OutlineSwatch({ index }: { index: number }): VNode {
  const { name, rgb } = outlineColor(index);
  return <i class="swatch" role="img" aria-label={`outlined in ${name}`} style={{ color: `rgb(${rgb.join()})` }} />;
}

export function ClassLink({ name }: { name: string }): VNode {
  return (
    <a class="code" href={linkTo('class', { name })}>
      .{name}
    </a>
  );
}

export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== undefined)
        .map(([term, value]) => (
          <div>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function NotFound({ what }: { what: string }): VNode {
  return (
    <>
      <h1>Not found</h1>
      <p class="note">
        This report has no such {what}. <a href={linkTo('')}>Go to the overview.</a>
      </p>
    </>
  );
}
