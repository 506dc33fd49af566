import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { spawnCli } from './cli';

/** The address that a starting `ide161 serve` prints. */
export function addressOf(child) {
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).once('line', (line) => resolve(new URL(line)));
    child.once('close', () => reject(new Error(`The server ended: ${said}`)));
  });
}

/** Speaks the protocol as the window does. `events` gathers all that is sent unasked. */
export async function connect(url) {
  const socket = new WebSocket(`ws://${url.host}/socket${url.search}`, { origin: url.origin });
  await once(socket, 'open');
  const waiting = new Map();
  let count = 0;
  const client = {
    socket,
    events: [],
    console: '',
    call: (call, input) =>
      new Promise((resolve, reject) => {
        waiting.set(++count, { resolve, reject });
        socket.send(JSON.stringify({ id: count, call, input }));
      }),
    last: (name) => client.events.findLast(({ event }) => event === name)?.payload,
  };
  socket.on('error', () => {});
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    if (message.event === 'console.cleared') client.console = '';
    if (message.event === 'console.output') {
      client.console += message.payload.text;
      void client.call('console.shown');
    } else if (message.event) client.events.push(message);
    else if (message.error) waiting.get(message.id).reject(new Error(message.error));
    else waiting.get(message.id).resolve(message.result);
  });
  return client;
}

/** `ide161 serve` for the length of one test, with a client connected. */
export async function serve(args = [], options = {}) {
  const child = spawnCli(['serve', ...args], options);
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const url = await addressOf(child);
  return Object.assign(await connect(url), { url, child });
}
