import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { spawnCli } from '../../support/cli';
import { addressOf, connect } from '../../support/server';

export const top = { thread: null, frame: 0 };

const servers = [];
afterAll(() => Promise.all(servers.map((child) => (child.kill(), once(child, 'close')))));

/** The number of the first line of a project's file that has some text. */
export function lineOf(folder, file, text) {
  const lines = readFileSync(join(folder, file), 'latin1').split('\n');
  const index = lines.findIndex((line) => (typeof text === 'string' ? line.includes(text) : text.test(line)));
  if (index < 0) throw new Error(`${file} has no ${text}`);
  return index + 1;
}

/** A workbench on a project, for the length of a test file, with the debugger's calls made to wait for their stop. */
export async function debuggee(folder) {
  const child = spawnCli(['serve', folder], { env: { IDE161_DEBUG: '1' } });
  servers.push(child);
  const client = await connect(await addressOf(child));
  const textAt = ({ file, line }) => readFileSync(join(folder, file), 'latin1').split('\n')[line - 1].trim();

  /** Resolves with the first event from now on that passes the test. */
  const event = (name, test) =>
    new Promise((resolve) => {
      const listen = (data) => {
        const message = JSON.parse(data);
        if (message.event !== name || !test(message.payload)) return;
        client.socket.off('message', listen);
        resolve(message.payload);
      };
      client.socket.on('message', listen);
    });

  /** Makes a call, and gives the stop that follows. `at` is the function and the text of the line. */
  const until = async (call, input) => {
    let hasMoved = false;
    const stopped = event('debugger.changed', ({ phase, stop }) => {
      hasMoved ||= stop === null || call === 'debugger.pause' || call === 'console.type';
      return hasMoved && phase === 'stopped' && stop !== null;
    });
    const answer = await client.call(call, input);
    expect(answer?.ending ?? null).toBeNull();
    const { stop } = await stopped;
    const [{ name, source }] = stop.frames;
    return {
      ...stop,
      at: `${name}: ${source ? textAt(source) : '?'}`,
      names: stop.frames.map((frame) => frame.name),
    };
  };

  const values = (of, focus = top, expanded = []) => client.call('debugger.values', { focus, of, expanded });
  const breakAt = (...places) =>
    client.call(
      'debugger.setBreakpoints',
      places.map(([file, text, condition]) => ({ file, line: lineOf(folder, file, text), condition })),
    );
  const move = (move, focus = top) => until('debugger.move', { move, focus });

  return Object.assign(client, {
    folder,
    event,
    until,
    values,
    breakAt,
    move,
    value: async (expression, focus) => (await values([expression], focus))[0].value,
    /** Where each of some moves ends. */
    async walk(...moves) {
      const places = [];
      for (const each of moves) places.push((await move(each)).at);
      return places;
    },
    async debug(program, ...places) {
      await breakAt(...places);
      return until('machine.run', { program, debug: true });
    },
    ended: () => expect.poll(async () => (await client.call('machine.state')).phase).toBe('ended'),
  });
}
