import type { ProblemDetails } from '../../../contracts/audit.ts';

/** Calls the API of the service that served this page. An error response is thrown with the service's message. */
export async function callApi(method: string, path: string, body?: unknown): Promise<Response> {
  // `fetch` refuses a relative address where the page's own holds a password.
  const response = await fetch(new URL(path, location.origin + location.pathname), {
    method,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  }).catch(() => Promise.reject(new Error('The service does not answer.')));
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))) as Partial<ProblemDetails>;
  throw new Error(problem.detail ?? `The service answered ${response.status}.`);
}
