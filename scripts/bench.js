// Bundles the benchmarks as the product is bundled, so that both are timed as plain JavaScript.
import { build } from 'vite';
import { bundleIfStale } from './bundle.js';

await bundleIfStale();
await build({
  configFile: false,
  logLevel: 'error',
  ssr: { noExternal: true, external: ['playwright-core', 'node-pty', 'ws'] },
  build: { ssr: 'bench/run.ts', outDir: '.cache/bench', target: 'node20' },
});
await import('../.cache/bench/run.js');
