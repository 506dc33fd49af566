import { mkdirSync, readdirSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve } from '../../e2e/harness';
import { writeFiles } from '../../support/folders';
import { exampleProject } from '../../support/projects';

const rounds = Number(process.env.IDE161_KILLS ?? 3);
const textOf = (round) => `/* version ${round} */\n`.repeat(300_000);

test(
  `a workbench that is killed in mid-save leaves the file whole, ${rounds} times`,
  { timeout: rounds * 60_000 },
  async ({ annotate }) => {
    const folder = writeFiles(exampleProject(), { 'big/big.txt': textOf(0) });
    const staging = join(folder, '.ide161/cache/saving');
    mkdirSync(staging, { recursive: true });
    let before = textOf(0);
    let cutShort = 0;
    for (let round = 1; round <= rounds; round++) {
      const server = await serve(folder);
      const { version } = await server.call('files.read', { path: 'big/big.txt' });
      // The kill follows the first, second, third… sign of writing, wherever the save writes.
      let signs = 1 + ((round - 1) % 16);
      const watchers = [staging, join(folder, 'big')].map((place) =>
        watch(place, () => --signs === 0 && server.stop('SIGKILL')),
      );
      await Promise.race([
        server.call('files.save', { path: 'big/big.txt', text: textOf(round), version }),
        server.exited,
      ]);
      await server.stop('SIGKILL');
      watchers.forEach((watcher) => watcher.close());

      const after = readFileSync(join(folder, 'big/big.txt'), 'utf8');
      expect(
        after === before || after === textOf(round),
        `round ${round} left ${after.length} characters`,
      ).toBe(true);
      expect(readdirSync(join(folder, 'big'))).toEqual(['big.txt']);
      if (after === before) cutShort++;
      before = after;
    }
    await annotate(`${cutShort} of ${rounds} saves were cut short`);
  },
);
