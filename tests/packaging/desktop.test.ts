// The edit-and-rerun story as the desktop app shows it. IDE161_DESKTOP_APP names a packaged app's executable.
import { once } from 'node:events';
import { resolve } from 'node:path';
import { _electron as electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { browser } from '../e2e/browser';
import { scratchFolder } from '../support/folders';
import { serve } from '../support/server';

async function editAndRerun(page) {
  page.setDefaultTimeout(120_000);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const runShows = async (numbers) => {
    await button('Build & Run').click();
    const lines = () => page.locator('[data-view=console] .xterm-rows > div').allTextContents();
    await expect
      .poll(async () => (await lines()).join(' ').replace(/\s+/g, ' '), { timeout: 120_000 })
      .toContain(numbers);
  };
  await button(/^Worked example/).click();
  await page.getByRole('textbox', { name: 'Location', exact: true }).fill(scratchFolder());
  await button('Create').click();
  await runShows('-1 1 0 0 1 1 2 0 3 1');

  await page.locator('.editor-host .cm-content').focus();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(
    '#include <unistd.h>\nint main(void) { printint(printint(161)); return 0; }\n',
  );
  await runShows('161 1');
}

test.runIf(process.env.IDE161_DESKTOP_APP)('in the packaged app', { timeout: 600_000 }, async () => {
  const app = await electron.launch({
    executablePath: resolve(process.env.IDE161_DESKTOP_APP),
    env: { ...process.env, IDE161_HOME: scratchFolder() },
  });
  onTestFinished(() => app.close());
  const page = await app.firstWindow();
  await editAndRerun(page);
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
});

test.skipIf(process.env.IDE161_DESKTOP_APP)(
  "in Chromium, over a bridge like the preload script's",
  async () => {
    const { url } = await serve([], { env: { IDE161_HOME: scratchFolder() } });
    const socket = new WebSocket(`ws://${url.host}/socket${url.search}`, { origin: url.origin });
    await once(socket, 'open');
    const page = await (await browser()).newPage();
    onTestFinished(() => page.close());
    await page.exposeFunction('toWorkbench', (message) => socket.send(message));
    await page.addInitScript(() => {
      window.ide161 = {
        send: (message) => void window.toWorkbench(message),
        onMessage: (listener) => (window.toWindow = listener),
      };
      window.WebSocket = undefined;
    });
    socket.on('message', (data) =>
      page.evaluate((text) => window.toWindow?.(text), String(data)).catch(() => {}),
    );
    await page.goto(url.href);
    await editAndRerun(page);
  },
);
