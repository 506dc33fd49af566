// One Chromium for each test file.
import { afterAll } from 'vitest';
import { launchChromium } from '../../bench/chromium';

let launched;

export const browser = () => (launched ??= launchChromium());

afterAll(async () => (await launched?.catch(() => undefined))?.close());
