import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { withOpenPage } from '../../lib/browser/session.ts';
import { visit } from '../../lib/browser/visit.ts';
import { pageSettingsSchema } from '../../lib/contracts/request/page-settings.ts';
import { html, serve } from '../support/site.ts';

test('time that runs out during our own work is not put down to the page', async () => {
  const { origin: url } = await serve({ '/': html('<p>') });
  const settings = pageSettingsSchema.parse({});
  const view = { browser: 'chrome', viewport: settings.viewports[0] } as const;
  const visiting = visit({ url, settings: { ...settings, timeoutSeconds: 3 }, view, runId: randomUUID() }, (session) =>
    withOpenPage(session, () => new Promise(() => {})),
  );
  await expect(visiting).rejects.toMatchObject({ code: 'timeout', message: expect.stringContaining('its analysis') });
});
