import type { JSX } from 'preact';
import type { Audit } from '../../../contracts/audit.ts';
import { countOf, formatCount } from '../../../text/figures.ts';

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface Props {
  audit: Audit;
  act: (method: string, path: string) => void;
}

function factsOf({ createdAt, progress: { planned, done, failed }, schedule }: Audit): string {
  const pages = done === planned ? countOf(done, 'page') : `${formatCount(done)} of ${countOf(planned, 'page')}`;
  return [
    TIME.format(new Date(createdAt)),
    schedule && `schedule ${schedule.name}`,
    planned > 0 && pages,
    failed > 0 && `${formatCount(failed)} failed`,
    schedule?.changed === false && 'no change',
    schedule?.webhook?.status === 'failed' && 'webhook not delivered',
  ]
    .filter(Boolean)
    .join(' · ');
}

export function AuditRow({ audit, act }: Props): JSX.Element {
  const { id, status, subject, progress, complete, error, schedule } = audit;
  const label = status === 'done' && !complete ? 'incomplete' : status;
  const path = `audits/${id}`;
  return (
    <li>
      <span class={`status ${label}`}>{label}</span>
      <div class="about">
        <span class="subject">{subject}</span>
        <small>{factsOf(audit)}</small>
        {status === 'running' && <progress aria-label="Pages done" max={progress.planned || 1} value={progress.done} />}
        {error && <p class="error">{error.message}</p>}
      </div>
      <div class="actions">
        {schedule?.changed && <a href={`${path}/diff`}>Changes</a>}
        {complete !== undefined && <a href={`${path}/report?format=html`}>Report</a>}
        {status === 'queued' || status === 'running' ? (
          <button onClick={() => act('POST', `${path}/cancel`)}>Cancel</button>
        ) : (
          <button onClick={() => confirm(`Delete this audit and its report?\n\n${subject}`) && act('DELETE', path)}>
            Delete
          </button>
        )}
      </div>
    </li>
  );
}
