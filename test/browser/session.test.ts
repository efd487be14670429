import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { inSession, withOpenPage } from '../../lib/browser/session.ts';
import { pageSettingsSchema } from '../../lib/contracts/request/page-settings.ts';

test('time that runs out during our own work is not put down to the page', async () => {
  const settings = { ...pageSettingsSchema.parse({}), timeoutSeconds: 0.5 };
  const view = { browser: 'chrome', viewport: settings.viewports[0] } as const;
  const working = inSession({ settings, view, runId: randomUUID() }, (session) =>
    withOpenPage(session, () => new Promise(() => {})),
  );
  await expect(working).rejects.toMatchObject({ code: 'timeout', message: expect.stringContaining('its analysis') });
});
