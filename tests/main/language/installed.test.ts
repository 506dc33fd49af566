import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { cliBundle } from '../../support/cli';
import { scratchFolder, writeFiles } from '../../support/folders';

test('the bundled index parses C with no node_modules above it', async () => {
  const app = writeFiles(scratchFolder(), { 'package.json': '{ "type": "module" }' });
  cpSync(dirname(cliBundle), join(app, 'out', 'main'), { recursive: true });
  const worker = new Worker(join(app, 'out', 'main', 'navigator.worker.js'), { workerData: app });
  onTestFinished(() => worker.terminate());
  worker.postMessage({
    id: 1,
    method: 'outline',
    input: { path: 'a.c', text: 'int answer(void) { return 42; }', unsaved: [] },
  });
  expect((await once(worker, 'message'))[0].result).toMatchObject([{ name: 'answer', kind: 'function' }]);
});
