import { describe, expect, test } from 'vitest';
import {
  destinationOf,
  isLoopbackHost,
  parseAllowedHost,
  permittedAddresses,
  specialKindOf,
} from '../../lib/network/address-rules.ts';

// Pure functions only: nothing here opens a connection.
const kindOfHost = (host: string) => specialKindOf(destinationOf(new URL(`http://${host}/`)).host);

describe('special addresses', () => {
  test.each(
    Object.entries({
      loopback: `127.0.0.1 127.255.255.254 127.1 2130706433 0x7f000001 0177.0.0.1 0x7f.1 127.0.0.1. ①②⑦.0.0.1 %31%32%37.0.0.1
        [::1] [0:0:0:0:0:0:0:1] [::ffff:127.0.0.1] [::ffff:7f00:1] [64:ff9b::7f00:1]`,
      private: `10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.1 100.100.100.200 [fc00::1] [fd00:ec2::254]
        [::ffff:10.0.0.1] [64:ff9b::a00:1]`,
      'link-local': '169.254.169.254 169.254.170.2 2852039166 [fe80::1] [::ffff:a9fe:a9fe]',
      reserved: `0 0.0.0.0 0.1.2.3 192.0.0.192 192.0.2.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 168.63.129.16
        [::] [::7f00:1] [::ffff:0:7f00:1] [2002:7f00:1::] [2001::1] [2001:db8::1] [64:ff9b:1::1] [fec0::1] [ff02::1] [100::1]`,
    }).flatMap(([kind, hosts]) => hosts.split(/\s+/).map((host) => [host, kind])),
  )('%s is %s', (host, kind) => expect(kindOfHost(host)).toBe(kind));

  test.each(['8.8.8.8', '172.15.255.255', '172.32.0.0', '100.128.0.0', '[2606:4700::1111]', '[64:ff9b::808:808]'])(
    '%s is public',
    (host) => expect(kindOfHost(host)).toBeUndefined(),
  );

  test('what a resolver may answer', () => {
    expect(['fe80::1%eth0', 'nonsense', ''].map(specialKindOf)).toEqual(['link-local', 'malformed', 'malformed']);
  });
});

describe('allowed hosts', () => {
  test.each([
    ['Staging.Internal.', { host: 'staging.internal' }],
    ['localhost:3000', { host: 'localhost', port: 3000 }],
    ['localhost:80', { host: 'localhost', port: 80 }],
    ['127.1:443', { host: '127.0.0.1', port: 443 }],
    ['::1', { host: '::1' }],
    ['[0::1]:8080', { host: '::1', port: 8080 }],
    ['bücher.test', { host: 'xn--bcher-kva.test' }],
  ])('%s is read', (text, allowed) => expect(parseAllowedHost(text)).toEqual(allowed));

  test.each(['', 'http://a', 'a/b', '10.0.0.0/8', '*.a', 'a:', 'a:99999', 'a:b', 'u@a', 'a b', 'a,b'])(
    '"%s" is refused by name',
    (text) => expect(() => parseAllowedHost(text)).toThrow(`"${text}" is not a host`),
  );

  const permitted = (url: string, addresses: string[], ...allowed: string[]) =>
    permittedAddresses(destinationOf(new URL(url)), addresses, allowed.map(parseAllowedHost));

  test('a port allows that port alone', () => {
    expect(permitted('http://app.test:81', ['10.0.0.1'], 'app.test:81')).toEqual(['10.0.0.1']);
    expect(permitted('http://app.test:82', ['10.0.0.1'], 'app.test')).toEqual(['10.0.0.1']);
    expect(() => permitted('https://app.test', ['10.0.0.1'], 'app.test:80')).toThrow('--allow-host app.test:443');
  });

  test('a name does not allow its subdomains, or its address under another name', () => {
    expect(() => permitted('http://a.app.test', ['10.0.0.1'], 'app.test')).toThrow('private');
    expect(() => permitted('http://10.0.0.1', ['10.0.0.1'], 'app.test')).toThrow('private');
  });

  test('of several addresses only the public and the allowed are kept', () => {
    expect(permitted('http://a.test', ['127.0.0.1', '8.8.8.8', '::1', '10.0.0.1'], '::1')).toEqual(['8.8.8.8', '::1']);
  });
});

test('only names that cannot mean another machine are loopback', () => {
  const loopback = ['LOCALHOST', 'localhost.', 'app.localhost', '127.0.0.2', '[::1]', '::1', '[::ffff:7f00:1]'];
  const others = ['0.0.0.0', '::', '127.0.0.1.a.test', 'localhost.a.test', 'notlocalhost', '64:ff9b::7f00:1', ''];
  expect([...loopback, ...others].filter(isLoopbackHost)).toEqual(loopback);
});
