// Draws sections in the HTML report.
import type { ComponentChildren, FunctionComponent, VNode } from 'preact';
import { countOf, formatCount } from '../../text/figures.ts';
import type * as Sections from '../model/section.ts';
import { Folded } from './folded.tsx';
import { drawn, hrefOf } from './inline.tsx';
import { UsageBar } from './labels.tsx';
import type { Model } from './model.ts';
import { linkTo } from './route.ts';
import { type Column, ShowMore, Table, useShownCount } from './table.tsx';

const SHOWN_ROWS = 25;
const SHOWN_NOTICES = 3;

interface Props<Kind> {
  section: Kind;
  model: Model;
  pictures?: Record<Sections.Pictures, FunctionComponent<{ model: Model }>>;
}

/** Tells a listing from the others of its view. */
const nameOf = ({ title, rows }: Sections.Table | Sections.List): string => JSON.stringify(title || rows[0]);

function Listing({
  section,
  model,
  children,
}: Props<Sections.Table | Sections.List> & { children: ComponentChildren }): VNode {
  const { title, isFolded, notes = [], droppedCount } = section;
  const below = droppedCount
    ? [`To stay small, this report leaves out ${countOf(droppedCount, 'row')}. See report.json.`, ...notes]
    : notes;
  const body = [children, below.length > 0 && <p class="quiet">{below.map((note) => [drawn(note, model), <br />])}</p>];
  return isFolded ? (
    <Folded class="listing" name={nameOf(section)} summary={title}>
      {body}
    </Folded>
  ) : (
    <section class="listing">
      {title && <h2>{title}</h2>}
      {body}
    </section>
  );
}

function TableSection({ section, model }: Props<Sections.Table>): VNode | null {
  if (section.rows.length === 0) return null;
  const columns = section.columns.map(({ heading, role, isMinor }, index): Column<Sections.Row> => ({
    key: String(index),
    label: drawn(heading, model),
    numeric: role === 'number' || role === 'size',
    minor: isMinor,
    cell: ({ cells, detail }) => [
      drawn(cells[index] ?? '', model),
      index === 0 && detail && <span class="context">{drawn(detail, model)}</span>,
    ],
  }));
  return (
    <Listing section={section} model={model}>
      <Table name={nameOf(section)} rows={section.rows} columns={columns} batch={section.shownCount ?? SHOWN_ROWS} />
    </Listing>
  );
}

function Items({ section, model }: Props<Sections.List>): VNode {
  const { rows, shownCount: batch = SHOWN_ROWS } = section;
  const [shownCount, showMore] = useShownCount(nameOf(section), batch);
  return (
    <>
      <ul>
        {rows.slice(0, shownCount).map((row) => (
          <li>{drawn(row, model)}</li>
        ))}
      </ul>
      <ShowMore left={rows.length - shownCount} onClick={showMore} />
    </>
  );
}

function ListSection({ section, model }: Props<Sections.List>): VNode | null {
  const { title, rows, card } = section;
  if (card) {
    return (
      <section class={`card advice ${card.advice}`}>
        <header>
          <h2>
            <i class="dot" /> {title}
          </h2>
          <a href={hrefOf(card.target)}>{card.label} →</a>
        </header>
        <p class="quiet">{card.meaning}</p>
        <Items section={section} model={model} />
      </section>
    );
  }
  if (rows.length === 0) return null;
  return (
    <Listing section={section} model={model}>
      <div class="card items">
        <Items section={section} model={model} />
      </div>
    </Listing>
  );
}

function Banner({ section: { level, title, risk, ofRun, ofPages }, model }: Props<Sections.Notices>): VNode {
  const rows = ofPages.rows.map(({ message, where }) => [where, ': ', message]);
  const onPages = <Items section={{ kind: 'list', rows, shownCount: SHOWN_NOTICES }} model={model} />;
  return (
    <section class={`banner ${level === 'gap' ? 'failed' : 'possible'}`}>
      {level === 'gap' && <h2>{title}</h2>}
      {risk && <p>{risk}</p>}
      {ofRun.length > 0 && <Items section={{ kind: 'list', rows: ofRun }} model={model} />}
      {rows.length > 0 &&
        (level === 'gap' ? (
          onPages
        ) : (
          <Folded name="warnings" summary={`${ofPages.title} (${formatCount(rows.length)})`}>
            {onPages}
          </Folded>
        ))}
    </section>
  );
}

export function Section(props: Props<Sections.Section>): ComponentChildren {
  const { section, model, pictures } = props;
  switch (section.kind) {
    case 'headline':
      return (
        <section class="summary">
          <h1>{drawn(section.content, model)}</h1>
          <p class="quiet">{drawn(section.basis, model)}</p>
        </section>
      );
    case 'figures':
      return (
        <section class="summary">
          <UsageBar usage={section.usage} />
          <ul class="legend">
            {section.figures.map(({ share, amount, size, meaning }) => (
              <li class={share}>
                <a href={linkTo('selectors', { rule: share })}>
                  <span>
                    <i class="dot" /> <b>{amount}</b> <span class="quiet">{size}</span>
                  </span>
                  <span class="context">{meaning}</span>
                </a>
              </li>
            ))}
          </ul>
        </section>
      );
    case 'text': {
      const words = section.lines.map((line) => [drawn(line, model), ' ']);
      return words.length > 0 && <p class={section.isAside ? 'quiet' : undefined}>{words}</p>;
    }
    case 'table':
      return <TableSection section={section} model={model} />;
    case 'list':
      return <ListSection section={section} model={model} />;
    case 'notices':
      return <Banner section={section} model={model} />;
    case 'pictures': {
      const Pictures = pictures?.[section.of];
      return Pictures && <Pictures model={model} />;
    }
    case 'group': {
      const members = section.sections.map((each) => <Section {...props} section={each} />);
      return section.sections.some((each) => 'card' in each) ? <div class="pair">{members}</div> : members;
    }
  }
}
