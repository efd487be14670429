import { expect, test } from 'vitest';
import { apiGatewayRegionOf } from '../../lib/http/aws-fetch.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serve } from '../support/site.ts';

test.each([
  ['https://a1b2c3.execute-api.eu-west-1.amazonaws.com', 'eu-west-1'],
  ['https://a1b2c3.execute-api.cn-north-1.amazonaws.com.cn/', 'cn-north-1'],
  ['https://a1b2c3.execute-api.eu-west-1.amazonaws.com.example', undefined],
  ['http://127.0.0.1:8080', undefined],
])('%s is signed for %s', (url, region) => {
  expect(apiGatewayRegionOf(url)).toBe(region);
});

test('--remote signs with a profile, and says what to do without credentials', async () => {
  const api = await serve({ '/audits': { status: 403 } });
  const home = scratchFolder({
    '.aws/credentials': '[shop]\naws_access_key_id=of-the-profile\naws_secret_access_key=x',
  });
  const inherited = Object.keys(process.env).filter((name) => name.startsWith('AWS_'));
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, ''])),
    HOME: home,
    AWS_EC2_METADATA_DISABLED: 'true',
    CHECK_CSS_AWS_REGION: 'eu-west-1',
  };
  const args = ['--remote', api.origin, 'shop.example'];

  expect(await runCommand(args, { env })).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('Set AWS_PROFILE'),
  });
  expect(api.requests).toEqual([]);
  await runCommand(args, { env: { ...env, AWS_PROFILE: 'shop' } });
  expect(api.requests[0].headers.authorization).toMatch(/Credential=of-the-profile\/\d+\/eu-west-1\/execute-api/);
});
