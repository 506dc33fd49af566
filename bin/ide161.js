#!/usr/bin/env node
import { existsSync } from 'node:fs';

// A checkout bundles what has changed. An installed package has no sources, only the bundle.
if (existsSync(new URL('../main', import.meta.url))) {
  const { bundleIfStale } = await import('../scripts/bundle.js');
  await bundleIfStale();
}
await import('../out/main/cli.js');
