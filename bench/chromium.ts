// The browser that the window's tests and benchmarks drive.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';

const names = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
  'msedge.exe',
];

function whereIsChromium(): LaunchOptions {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = process.env.IDE161_CHROMIUM || onPath.find((file) => existsSync(file));
  // Playwright knows where Windows and macOS install Chrome.
  return executablePath ? { executablePath } : { channel: 'chrome' };
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ ...whereIsChromium(), args: ['--disable-gpu'] }).catch((cause: unknown) => {
    throw new Error('This needs Chromium or Chrome. Put it on PATH, or name it in IDE161_CHROMIUM.', {
      cause,
    });
  });
}
