// Builds in processes of their own: at the same time, and killed.
import { once } from 'node:events';
import { readdirSync, utimesSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runCli, spawnCli } from '../support/cli';
import { boot, classic, kernelMain, makeTree } from './trees';

const parts = ['a', 'b', 'c'];
const tree = makeTree({
  ...classic,
  'kern/conf/conf.kern': classic['kern/conf/conf.kern'] + parts.map((name) => `file ${name}.c\n`).join(''),
  'kern/main/main.c': kernelMain(parts.map((name) => `{ extern char ${name}[]; say(${name}); }`).join('')),
  ...Object.fromEntries(parts.map((name) => [`kern/${name}.c`, `#include <word.h>\nchar ${name}[] = WORD;`])),
});
const setWord = (word) => tree.write({ 'kern/include/word.h': `#define WORD "${word}"\n` });
const claims = join(tree.folder, '.ide161/build-lock');

test('a window and command lines build one project at once, and the work is done once', async () => {
  setWord('x');
  const command = async () => JSON.parse((await runCli(['build', tree.folder, '--json'])).stdout);
  const results = await Promise.all([command(), command(), sleep(200).then(() => tree.build('all'))]);
  expect(results.map(({ ok }) => ok)).toEqual([true, true, true]);
  expect(results.filter(({ compiled }) => compiled > 0)).toHaveLength(1);
  expect(await boot(results[2])).toBe('xxx');
});

const kills = Number(process.env.IDE161_KILLS ?? 4);

test(
  `after each of ${kills} kills in mid-build, the next build is right and waits for nothing`,
  async () => {
    let killedHoldingLock = 0;
    // A build of this tree writes to its results about this often, so kills fall all through it.
    for (const [round, writes] of fc
      .sample(fc.integer({ min: 1, max: 24 }), { seed: 161, numRuns: kills })
      .entries()) {
      setWord(`${round} `);
      const child = spawnCli(['build', tree.folder], { stdio: 'ignore' });
      let seen = 0;
      const watcher = watch(
        join(tree.folder, '.ide161/cache/results'),
        () => ++seen === writes && child.kill('SIGKILL'),
      );
      await once(child, 'exit');
      watcher.close();
      killedHoldingLock += readdirSync(claims).length;
      // Half the time the source changes again, under whatever compilers were left running.
      const word = round % 2 ? `${round} ` : `${round}+`;
      setWord(word);
      const messages = [];
      const next = await makeTree({}, tree.folder).build('all', {
        onProgress: ({ message }) => messages.push(message),
      });
      expect(messages.join()).not.toContain('Waiting');
      expect(await boot(next)).toBe(word.repeat(3));
    }
    expect(killedHoldingLock).toBeGreaterThanOrEqual(kills / 2);
  },
  30_000 * kills,
);

test("another computer's claim is waited for until it falls silent, and the wait can be cancelled", async () => {
  tree.write({ '.ide161/build-lock/elsewhere-1-x': '' });
  const controller = new AbortController();
  const onProgress = ({ message }) => controller.abort(new Error(message));
  await expect(tree.build([], { signal: controller.signal, onProgress })).rejects.toThrow(
    /Waiting for another build/,
  );
  utimesSync(join(claims, 'elsewhere-1-x'), 1, 1);
  expect((await tree.build()).ok).toBe(true);
});
