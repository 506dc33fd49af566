import { bundleIfStale } from '../../scripts/bundle.js';

// Workers, the command line and the window are tested as they ship: bundled.
export default async function setup() {
  await bundleIfStale();
}
