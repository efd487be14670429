import { expect, test } from 'vitest';
import { maskTestName } from '../../../lib/record/playwright/test-name.ts';

test.each([
  ['logs in with s3cret!pw', 'logs in with ***'],
  ['opens /reset?token=9f2c41d7e0b3', 'opens /reset?token=***'],
  ['refuses password: letmein twice', 'refuses password: *** twice'],
  ['calls with sk_9f2c41d7e0b3a8c65d1e', 'calls with ***'],
  ['e2e/checkout-step-2.spec.ts:12 › shows /home/shop', 'e2e/checkout-step-2.spec.ts:12 › shows /home/shop'],
])('the title "%s" is kept as "%s"', (title, kept) => {
  expect(maskTestName(title, { ADMIN_PASSWORD: 's3cret!pw', PWD: '/home/shop' })).toBe(kept);
});
