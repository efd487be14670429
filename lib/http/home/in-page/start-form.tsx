import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../../contracts/errors.ts';
import { callApi } from './api.ts';

function requestFrom(form: HTMLFormElement): object {
  const fields = new FormData(form);
  const linesOf = (name: string): string[] =>
    (fields.get(name) as string)
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
  return { urls: linesOf('urls'), selectors: linesOf('selectors'), crawl: fields.has('crawl') };
}

export function StartForm({ onStarted }: { onStarted: () => void }): JSX.Element {
  const [isSending, setSending] = useState(false);
  const [error, setError] = useState('');

  function start(form: HTMLFormElement): void {
    setSending(true);
    setError('');
    callApi('POST', 'audits', requestFrom(form))
      .then(onStarted)
      .catch((thrown: unknown) => setError(messageOf(thrown)))
      .finally(() => setSending(false));
  }

  return (
    <form
      class="card"
      aria-label="New audit"
      onSubmit={(event) => {
        event.preventDefault();
        start(event.currentTarget);
      }}
    >
      <label>
        Pages <small>one URL a line</small>
        <textarea name="urls" rows={3} required spellcheck={false} placeholder="https://example.com/" />
      </label>
      <label>
        Selectors <small>one a line, or none to audit every stylesheet</small>
        <textarea name="selectors" rows={3} spellcheck={false} placeholder=".btn" />
      </label>
      <div class="submit">
        <label>
          <input type="checkbox" name="crawl" /> Follow links within the site
        </label>
        <button class="primary" disabled={isSending}>
          Start audit
        </button>
      </div>
      <p class="error" role="alert">
        {error}
      </p>
    </form>
  );
}
