import { expect, test } from 'vitest';
import { maskUrlTokens } from '../../lib/urls/url-tokens.ts';

test.each([
  ['/?access_token=k3y9f2c&page=2', '/?access_token=***&page=2'],
  ['/#/reset?resetToken=plainword', '/#/reset?resetToken=***'],
  ['/#id_token=k3y9f2c', '/#id_token=***'],
  ['/a?user%5Bpassword%5D=hunter2', '/a?user%5Bpassword%5D=***'],
  ['/cart;jsessionid=0A1B2C3D', '/cart;jsessionid=***'],
  ['/cb?code=4f9a0c27e1b3&X-Amz-Signature=ab12cd', '/cb?code=***&X-Amz-Signature=***'],
  ['/?t=eyJhbGc.eyJzdWI.c2ln', '/?t=***'],
  ['/in?next=%2Fa%3Ftoken%3Dk3y9f2c%26b%3D1', '/in?next=%2Fa%3Ftoken%3D***%26b%3D1'],
  ['/in?next=/a?token=k3y9f2c', '/in?next=/a?token=***'],
  ['<a href="/a?b=1&amp;api_key=k3y9f2c">', '<a href="/a?b=1&amp;api_key=***">'],
  ['No answer (/a?token=k3y9f2c).', 'No answer (/a?token=***).'],
])('%s is masked, once', (text, masked) => {
  expect(maskUrlTokens(text)).toBe(masked);
  expect(maskUrlTokens(masked)).toBe(masked);
});

test.each([
  '/?code=404',
  '/?key=getting-started-2',
  '/?id=4f9a0c27e1b3',
  '/a.css?v=4f9a0c27e1b3',
  '/?q=token',
  '/?token=1',
])('%s has no token', (url) => expect(maskUrlTokens(url)).toBe(url));
