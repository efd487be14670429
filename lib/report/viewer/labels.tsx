// The small pieces that every view uses to show a verdict.
import type { ComponentChildren, VNode } from 'preact';
import { outlineColor } from '../../jobs/count/outline-colors.ts';
import type { Usage } from '../../contracts/results/report.ts';
import type { Impact } from '../../contracts/results/verdict.ts';
import { type Share, SHARES } from '../../verdicts/shares.ts';
import { shareName } from '../model/verdict-wording.ts';
import { linkTo } from './route.ts';

export const IMPACTS: Impact[] = ['none', 'local', 'shared', 'critical'];

export const SHARE_CHOICES = SHARES.map((share): [string, string] => [share, shareName(share)]);

export function Badge({ tone, children }: { tone: string; children?: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children ?? tone}</span>;
}

export function ShareBadge({ share }: { share: Share }): VNode {
  return <Badge tone={share}>{shareName(share)}</Badge>;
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
      {SHARES.filter((share) => usage[share].bytes > 0).map((share) => (
        <i class={share} style={{ flexGrow: usage[share].bytes }} />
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
