// Drives the real window in Chromium, through `ide161 serve`. See "Testing the window" in docs/editor.md.
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { afterAll, afterEach, expect, TestRunner, vi } from 'vitest';
import { spawnCli } from '../support/cli';
import { scratchFolder } from '../support/folders';
import { addressOf, connect } from '../support/server';
import { browser } from './browser';

export const sizes = { wide: { width: 1440, height: 900 }, narrow: { width: 1024, height: 700 } };

const patienceMs = 1000 * Number(process.env.IDE161_PATIENCE ?? 60);
const axeFile = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
const windows = new Set();

/** Unlike `expect.poll`, it also works in `beforeAll`. */
const eventually = (check) => vi.waitFor(check, { timeout: patienceMs, interval: 25 });

/** An `ide161 serve` that lasts until it is stopped. `call` speaks the protocol directly, beside any window. */
export async function serve(folder, { env } = {}) {
  const child = spawnCli(['serve', ...(folder ? [folder] : [])], { env });
  const exited = once(child, 'exit');
  const url = await addressOf(child);
  const { call, socket } = await connect(url);
  // Only the window says when it has drawn the console.
  const [receive] = socket.listeners('message');
  socket
    .off('message', receive)
    .on('message', (data) => data.includes('"event":"console.output"') || receive(data));
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  return { url: url.href, call, stop, exited };
}

class IdeWindow {
  /** Page errors, `console.error` calls and CSP violations. Any of them fails the test. */
  faults = [];

  constructor(folder, { env = {}, size = sizes.wide, colorScheme = 'light' }) {
    Object.assign(this, { folder, size, colorScheme, env: { IDE161_HOME: scratchFolder(), ...env } });
    this.isShared = !TestRunner.getCurrentTest();
  }

  /** A new browser profile each time, so that nothing comes back by way of the browser's storage. */
  async openPage(url = this.server.url) {
    await this.context?.close();
    this.context = await (
      await browser()
    ).newContext({
      viewport: this.size,
      colorScheme: this.colorScheme,
      reducedMotion: 'reduce',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    this.context.setDefaultTimeout(patienceMs);
    this.context.on('weberror', (report) => this.faults.push(report.error().stack ?? String(report.error())));
    this.context.on('console', (message) => {
      // A test may cut the connection. Chromium reports a CSP violation as an error here.
      if (message.type() === 'error' && !message.text().startsWith('WebSocket connection'))
        this.faults.push(message.text());
    });
    this.page = await this.context.newPage();
    await this.page.goto(url);
    await this.ready();
  }

  ready() {
    return this.page.locator('.status-bar, .welcome').waitFor();
  }

  /** Ends the browser and the workbench, by `signal`, and starts both again. */
  async restart(signal) {
    await this.server.stop(signal);
    this.server = await serve(this.folder, { env: this.env });
    await this.openPage();
  }

  call(name, input) {
    return this.server.call(name, input);
  }

  /** The element with this role and exactly this name, or a name that a RegExp matches. */
  role(role, name) {
    return this.page.getByRole(role, { name, exact: true });
  }

  click(name, role = 'button') {
    return this.role(role, name).click();
  }

  /** Presses keys in turn. `Mod` is Ctrl, or Cmd on a Mac. */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key.replace(/^Mod\+/, 'ControlOrMeta+'));
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Waits until some visible element has this text. */
  see(text, within = this.page) {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Takes the first item that the palette lists for `text`. */
  async palette(text) {
    await this.press('Mod+Shift+P');
    const input = await this.page.waitForSelector('.palette input');
    await input.fill(text);
    await this.press('Enter');
    // The item may open another list, or load the window afresh.
    await eventually(async () => expect(await input.isVisible().catch(() => false)).toBe(false));
  }

  /** Runs a command by its title, through the palette. */
  command(title) {
    return this.palette(`>${title}`);
  }

  /** Opens a file through quick open, and leaves the focus in the editor. */
  async openFile(path, line, column = 1) {
    await this.palette(line ? `${path}:${line}:${column}` : path);
    await this.editor(path).and(this.page.locator(':focus')).waitFor();
  }

  editor(path) {
    return path ? this.role('textbox', `Editor: ${path}`) : this.page.locator('.editor-host .cm-content');
  }

  tab(path) {
    return this.role('tablist', 'Open files')
      .getByRole('tab')
      .filter({ has: this.page.getByText(posix.basename(path), { exact: true }) });
  }

  /** All of it. The page holds only the lines that are in view. */
  editorText() {
    return this.editor().evaluate((content) => content.cmTile.root.view.state.doc.toString());
  }

  /** Selects the first `text` in the editor. */
  select(text) {
    return this.editor().evaluate((content, wanted) => {
      const { view } = content.cmTile.root;
      const anchor = view.state.doc.toString().indexOf(wanted);
      if (anchor < 0) throw new Error(`The editor has no ${wanted}`);
      view.dispatch({ selection: { anchor, head: anchor + wanted.length }, scrollIntoView: true });
      view.focus();
    }, text);
  }

  /** Puts `to` in the place of the first `from` in the editor, as a paste would. */
  async edit(from, to) {
    await this.select(from);
    await (to ? this.page.keyboard.insertText(to) : this.press('Backspace'));
  }

  /** The lines that the console shows now. */
  async consoleText() {
    const rows = await this.page.locator('[data-view=console] .xterm-rows > div').allTextContents();
    return rows.map((row) => row.replaceAll('\u00a0', ' ').trimEnd()).join('\n');
  }

  waitForConsole(expected) {
    return eventually(async () => expect(await this.consoleText()).toMatch(expected));
  }

  /** Presses Build & Run, for a program (`''` for the kernel's menu) or the chosen one. Waits until it boots or fails. */
  async run(program) {
    if (program !== undefined) await this.role('combobox', 'Program').selectOption(program);
    const { run: before } = await this.call('machine.state');
    await this.click('Build & Run');
    await eventually(async () => {
      const { run, phase } = await this.call('machine.state');
      expect(run).toBeGreaterThan(before);
      expect(phase).not.toBe('building');
    });
  }

  /** What axe finds serious or critical, one line each. */
  async accessibilityProblems() {
    if (!(await this.page.evaluate(() => 'axe' in window)))
      await this.page.evaluate(readFileSync(axeFile, 'utf8'));
    const { violations } = await this.page.evaluate(() =>
      window.axe.run({ resultTypes: ['violations'], preload: false }),
    );
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html.slice(0, 160)}: ${node.failureSummary}`),
      );
  }

  /** With IDE161_SCREENSHOTS set to a folder, writes `name` there in both sizes and themes. */
  async screenshots(name) {
    const folder = process.env.IDE161_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    for (const [sizeName, size] of Object.entries(sizes)) {
      await this.page.setViewportSize(size);
      for (const colorScheme of ['light', 'dark']) {
        await this.page.emulateMedia({ colorScheme });
        await this.page.waitForTimeout(300);
        await this.page.screenshot({ path: join(folder, `${name}-${sizeName}-${colorScheme}.png`) });
      }
    }
    await this.page.setViewportSize(this.size);
    await this.page.emulateMedia({ colorScheme: this.colorScheme });
  }

  async close() {
    windows.delete(this);
    await this.context?.close();
    await this.server?.stop();
  }
}

/**
 * Opens the window on a project, or on the welcome screen. One opened in a test closes after that test, and one
 * opened in `beforeAll` after the file. Options: `env`, `size`, `colorScheme`.
 */
export async function openWindow(folder, options = {}) {
  const ide = new IdeWindow(folder, options);
  windows.add(ide);
  [ide.server] = await Promise.all([serve(folder, { env: ide.env }), browser()]);
  await ide.openPage();
  return ide;
}

afterEach(async ({ task }) => {
  const faults = [];
  for (const ide of [...windows]) {
    if (task.result?.state === 'fail') {
      await ide.page
        ?.screenshot({ path: join('.cache', 'failures', `${task.name.replace(/\W+/g, '-')}.png`) })
        .catch(() => {});
      // A dialog that was left open would fail every later test too.
      if (ide.isShared) await ide.openPage();
    }
    faults.push(...ide.faults.splice(0));
    if (!ide.isShared) await ide.close();
  }
  expect(faults, 'errors in the page').toEqual([]);
});

afterAll(() => Promise.all([...windows].map((ide) => ide.close())));
