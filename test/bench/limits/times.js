// Limits in seconds, on the real clock. Each is tried some seconds to either side, so that no case is a race.
import { handler as orchestrate } from '../../../dist/functions/orchestrate.js';
import { deliver } from '../../../dist/lib/schedule/webhook.js';
import { html } from '../../support/site.ts';
import { newFolder, outcomeOn, runCommand, withSite } from './site.js';

const ADD = `document.body.insertAdjacentHTML('beforeend', '<p class=k>')`;
const after = (seconds, body = '') => ({ delayMs: seconds * 1000, body });
const fetching = (seconds) => ({
  '/': html(`<script>fetch('/slow').then(() => ${ADD})</script>`),
  '/slow': after(seconds),
});

export const TIMES = [
  {
    name: 'seconds of settling',
    sizes: [7, 16],
    outcomes: ['used', 'possible resource-interrupted never-settled'],
    outcomeAt: (seconds) => outcomeOn(fetching(seconds), { selectors: ['.k'], retries: 0 }),
  },
  {
    name: 'seconds of settling, with a timeout of 12',
    sizes: [2, 9],
    outcomes: ['used', 'possible resource-interrupted never-settled'],
    outcomeAt: (seconds) => outcomeOn(fetching(seconds), { selectors: ['.k'], timeoutSeconds: 12, retries: 0 }),
  },
  {
    name: 'seconds of scrolling',
    sizes: [6, 15],
    outcomes: ['used', /^used (endless-scroll|never-settled)$/],
    // Each step waits for the page's timer.
    outcomeAt: (seconds) => {
      const script = `<script>addEventListener('scroll', () => setTimeout(() => {}, 500))</script>`;
      const page = html(`<div class=k style="height: ${seconds * 2 * 90}px"></div>${script}`);
      return outcomeOn({ '/': page }, { selectors: ['.k'], viewports: ['100x100'] });
    },
  },
  {
    name: "seconds until a step's element comes",
    sizes: [7, 16],
    outcomes: ['used', 'unknown step-failed'],
    outcomeAt: (seconds) => {
      const page = html(`<script>setTimeout(() => ${ADD.replace('k>', 'k>x')}, ${seconds * 1000})</script>`);
      return outcomeOn({ '/': page }, { selectors: ['.k'], steps: [{ click: '.k' }] });
    },
  },
  {
    name: 'seconds for a file that the page did not load',
    sizes: [12, 18],
    outcomes: ['possible', 'unused resource-failed'],
    outcomeAt: (seconds) =>
      outcomeOn({ '/': html(`<script>onclick = () => import('/a.js')</script>`), '/a.js': after(seconds, ADD) }),
  },
  {
    name: "seconds for a webhook's answer",
    sizes: [12, 18],
    outcomes: ['delivered', 'failed'],
    outcomeAt: (seconds) =>
      withSite({ '/': after(seconds) }, async (url) => {
        const delivery = await deliver({ url, secret: 's' }, { audit: { id: 'id' } }, { retryDelaysMs: [] });
        return delivery.status;
      }),
  },
  {
    name: 'seconds to verify a page in prune, with a timeout of 6',
    sizes: [9, 22],
    outcomes: [0, 3],
    outcomeAt: (seconds) => {
      const page = html('<link rel=stylesheet href=/s.css><p>');
      const routes = { '/': page, '/s.css': 'p { top: 0 } .k { top: 0 }' };
      return withSite(routes, async (origin) => {
        const path = newFolder();
        await orchestrate({ urls: [origin], path, timeoutSeconds: 6, wholeSite: true, screenshots: false });
        routes['/'] = after(seconds, page);
        return (await runCommand(['prune', path, '--out', 'pruned'])).exit;
      });
    },
  },
];
