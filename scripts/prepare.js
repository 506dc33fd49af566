// Makes out/ whole for `npm pack`, an install from git and the installers.
import { bundleIfStale } from './bundle.js';
import { writeLicenses } from './licenses.js';

await bundleIfStale();
writeLicenses();
