import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { serveWindow } from '../../../main/server/server';
import { runCli, spawnCli } from '../../support/cli';
import { addressOf, connect } from '../../support/server';

let child;
let url;
beforeAll(async () => {
  child = spawnCli(['serve']);
  url = await addressOf(child);
});
afterAll(() => child.kill());

async function request(path, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port: url.port, path, headers }), 'response');
  response.resume();
  return response;
}

function socketOpens(query, options) {
  const socket = new WebSocket(`ws://${url.host}/socket${query}`, options);
  return new Promise((resolve) => {
    socket.on('open', () => (socket.close(), resolve(true))).on('error', () => resolve(false));
  });
}

test('prints a loopback address with a long token', () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(url.searchParams.get('token').length).toBeGreaterThanOrEqual(32);
});

test('serves the page under a policy that allows only its own scripts', async () => {
  const { statusCode, headers } = await request(`/${url.search}`);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  expect(headers['referrer-policy']).toBe('no-referrer');
});

test('refuses the page without its token, under another Host or from another Origin', async () => {
  expect((await request('/')).statusCode).toBe(403);
  expect((await request(`/?token=${'x'.repeat(32)}`)).statusCode).toBe(403);
  expect((await request(`/${url.search}`, { Host: 'school.example' })).statusCode).toBe(403);
  expect((await request(`/${url.search}`, { Origin: 'http://school.example' })).statusCode).toBe(403);
});

test("the address for a browser's command line holds no token, and works once", async () => {
  const server = await serveWindow({}, 0);
  const address = server.oneTimeUrl();
  const [first, second] = [await fetch(address), await fetch(address)];
  server.close();
  expect(address).not.toContain(new URL(server.url).searchParams.get('token'));
  expect([first.status, first.url, second.status]).toEqual([200, server.url, 403]);
});

test('serves the page through an SSH tunnel that ends on another port', async () => {
  expect((await request(`/${url.search}`, { Host: 'localhost:8161' })).statusCode).toBe(200);
});

test.each(['/assets/../../main/cli.js', '/assets/..%2f..%2fmain%2fcli.js', '/assets/..\\index.html', '//'])(
  'serves no file for %s',
  async (path) => expect((await request(path + url.search)).statusCode).toBeGreaterThanOrEqual(400),
);

test('opens the socket only with the token, from its own page', async () => {
  const { origin, search } = url;
  expect(await socketOpens(search, { origin })).toBe(true);
  expect(await socketOpens('', { origin })).toBe(false);
  expect(await socketOpens(search, {})).toBe(false);
  expect(await socketOpens(search, { origin: 'http://school.example' })).toBe(false);
  expect(await socketOpens(search, { origin: 'http://a.example', headers: { Host: 'a.example' } })).toBe(
    false,
  );
});

test('answers a wrong message with a sentence, and goes on', async () => {
  const client = await connect(url);
  client.socket.send('not JSON');
  await expect(client.call('constructor')).rejects.toThrow('There is no call "constructor"');
  await expect(client.call('app.openProject', { folder: 7 })).rejects.toThrow(/refused[^]*folder/);
  await expect(client.call('build.start')).rejects.toThrow('No project is open');
  expect(await client.call('app.state')).toMatchObject({ front: 'browser', project: null });
  client.socket.close();
});

test('names a port that is in use', async () => {
  const { code, stderr } = await runCli(['serve', '--port', url.port]);
  expect(stderr).toContain(`Port ${url.port} is in use`);
  expect(code).toBe(2);
});
