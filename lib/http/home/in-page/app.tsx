import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AuditList } from '../../../contracts/audit.ts';
import { messageOf } from '../../../contracts/errors.ts';
import { callApi } from './api.ts';
import { AuditRow } from './audit-row.tsx';
import { StartForm } from './start-form.tsx';

// One poll follows every row. An event stream for each would use up a browser's six connections.
const BUSY_POLL_MS = 1000;
const IDLE_POLL_MS = 5000;

function App(): JSX.Element {
  // A new object loads the list again at once.
  const [page, setPage] = useState<{ after?: string }>({});
  const [list, setList] = useState<AuditList>();
  const [error, setError] = useState('');

  useEffect(() => {
    let isCurrent = true;
    async function follow(): Promise<void> {
      while (isCurrent) {
        let isBusy = false;
        try {
          const response = await callApi('GET', page.after ? `audits?after=${page.after}` : 'audits');
          const loaded = (await response.json()) as AuditList;
          if (isCurrent) setList(loaded);
          setError('');
          isBusy = loaded.audits.some(({ finishedAt }) => !finishedAt);
        } catch (thrown) {
          setError(messageOf(thrown));
        }
        await new Promise((resolve) => setTimeout(resolve, isBusy ? BUSY_POLL_MS : IDLE_POLL_MS));
      }
    }
    void follow();
    return () => void (isCurrent = false);
  }, [page]);

  function act(method: string, path: string): void {
    callApi(method, path)
      .then(() => setPage((shown) => ({ ...shown })))
      .catch((thrown: unknown) => setError(messageOf(thrown)));
  }

  return (
    <main>
      <header>
        <h1>check-css</h1>
        <p>Where is this CSS used, and what may I change?</p>
        <a href="openapi.json">API</a>
      </header>
      <StartForm onStarted={() => setPage({})} />
      <h2>Audits</h2>
      <p class="error" role="alert">
        {error}
      </p>
      {list?.audits.length === 0 && <p class="card empty">None yet. Start one above.</p>}
      <ul class="card">
        {list?.audits.map((audit) => (
          <AuditRow key={audit.id} audit={audit} act={act} />
        ))}
      </ul>
      <nav aria-label="Pages of the list">
        {page.after && <button onClick={() => setPage({})}>Newest</button>}
        {list?.next && <button onClick={() => setPage({ after: list.next })}>Older</button>}
      </nav>
    </main>
  );
}

render(<App />, document.body.appendChild(document.createElement('div')));
