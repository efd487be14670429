// Draws the pieces of a sentence or a cell.
import type { ComponentChildren } from 'preact';
import type { Inline, Target } from '../model/inline.ts';
import { ImpactMeter, OutlineSwatch, ShareBadge, UsageBar } from './labels.tsx';
import { type Model, shortUrl } from './model.ts';
import { linkTo } from './route.ts';

const COLOR = /^(#([\da-f]{2}){3,4}|(rgba|(ok)?l(ab|ch)|color)\([^()]*\))$/;

export const hrefOf = ({ view, ...params }: Target): string => linkTo(view, params);

export function drawn(inline: Inline, model: Model): ComponentChildren {
  if (typeof inline === 'string') return inline;
  if (Array.isArray(inline)) return inline.map((each) => drawn(each, model));
  switch (inline.kind) {
    case 'code':
      return <code>{inline.text}</code>;
    case 'value':
      return (
        <code>
          {COLOR.test(inline.text) && <i class="color" style={{ backgroundColor: inline.text }} />}
          {inline.text}
        </code>
      );
    case 'place':
      return <span class="place">{inline.text}</span>;
    case 'page': {
      const id = model.pages.findIndex(({ url }) => url === inline.text);
      const name = shortUrl(inline.text, model.origin);
      return id < 0 ? <code>{name}</code> : <a href={linkTo('page', { id })}>{name}</a>;
    }
    case 'quote':
      return inline.text;
    case 'toned':
      return <span class={inline.tone}>{drawn(inline.content, model)}</span>;
    case 'link':
      return <a href={hrefOf(inline.target)}>{drawn(inline.content, model)}</a>;
    case 'lines':
      return inline.lines.map((line) => <p>{drawn(line, model)}</p>);
    case 'footnote':
      return <span class="context">{inline.text}</span>;
    case 'share':
      return <ShareBadge share={inline.share} />;
    case 'impact':
      return <ImpactMeter impact={inline.impact} />;
    case 'swatch':
      return <OutlineSwatch index={inline.index} />;
    case 'bar':
      return <UsageBar usage={inline.usage} />;
  }
}
