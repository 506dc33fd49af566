// Installs the dependencies on a fresh clone, and again when the lock file has changed.
import { statSync } from 'node:fs';
import { install } from './install.js';

const root = new URL('..', import.meta.url);
const changedAt = (file) => statSync(new URL(file, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) install();
