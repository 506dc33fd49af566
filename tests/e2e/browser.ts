// One Chromium for each test file.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';

const names = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
  'msedge.exe',
];
let launched;

function whereIsChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.IDE161_CHROMIUM || onPath.find((file) => existsSync(file));
  // Playwright knows where Windows and macOS install Chrome.
  return executablePath ? { executablePath } : { channel: 'chrome' };
}

export function browser() {
  launched ??= chromium.launch({ ...whereIsChromium(), args: ['--disable-gpu'] }).catch((cause) => {
    throw new Error(
      'The window tests need Chromium or Chrome. Put it on PATH, or name it in IDE161_CHROMIUM.',
      { cause },
    );
  });
  return launched;
}

afterAll(async () => (await launched?.catch(() => undefined))?.close());
