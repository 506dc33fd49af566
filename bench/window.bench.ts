// From a click in the real window, in Chromium, until the result is on screen.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { createProject } from '../main/project/create';
import { Builder } from '../toolchain';
import { recordTools, timeBare, type ToolCall } from './bare-tools';
import { ratio, turnAbout, type Benchmark, type Figure } from './benchmark';
import { launchChromium } from './chromium';
import { copyOfTree } from './kernels';
import { serve, type Server } from './server';

interface Story {
  work: string;
  file: string;
  program: string | null;
  /** The edit replaces `from` with `to(number)`, after which the console comes to show `shows(number)`. */
  from: RegExp;
  to(number: number): string;
  shows(number: number): string;
  most: number;
}

const testprint: Story = {
  work: 'Click after a one-line edit of testprint.c, until its last number is on screen',
  file: 'testbin/testprint/testprint.c',
  program: 'testbin/testprint',
  from: /number = -?\d+; number <= \d+/,
  to: (number) => `number = ${2 * number - 4}; number <= ${2 * number}`,
  shows: (number) => `^${2 * number}\\n0$`,
  most: 2.5,
};

const kernelEdit: Story = {
  work: "Click after a one-line edit of the 1.11 release's main.c, until its prompt is on screen",
  file: 'kern/main/main.c',
  program: null,
  from: /(kprintf\("edit \d+\\n"\); )?menu\(\w+\);/,
  to: (number) => `kprintf("edit ${number}\\n"); menu(arguments);`,
  shows: (number) => `^edit ${number}\\n.*for menu`,
  most: 4,
};

/** Long enough for the editor's own check of an edit and the background build to end, as they do for a person. */
const pauseMs = 1500;
/** Too short for that check to begin. */
const hastyMs = 100;

/** The one compile and one link that the story's edit needs. */
async function toolCallsOf(project: string, story: Story, scratch: string): Promise<ToolCall[]> {
  const stateDir = mkdtempSync(join(scratch, 'state-'));
  const builder = new Builder({ sourceDir: project, stateDir });
  const build = (): Promise<unknown> => builder.build({ programs: story.program ? [story.program] : [] });
  await build();
  const file = join(project, story.file);
  writeFileSync(file, readFileSync(file, 'utf8').replace(story.from, story.to(999)));
  return recordTools(stateDir, build);
}

/** Clicks in the page, and times by its clock until the end of the frame in which `selector`'s lines match. */
function clickUntil(page: Page, button: string, selector: string, pattern: string): Promise<number> {
  return page.getByRole('button', { name: button, exact: true }).evaluate(
    async (element: HTMLElement, [selector, pattern]) => {
      const lines = (): string[] =>
        [...document.querySelectorAll(selector)].map((row) => row.textContent.trim());
      const isShown = (): boolean =>
        new RegExp(pattern, 'm').test(lines().join('\n').replaceAll('\u00a0', ' '));
      const start = performance.now();
      await new Promise<void>((resolve, reject) => {
        setTimeout(() => reject(new Error(`The console never showed ${pattern}`)), 60_000);
        const observer = new MutationObserver(() => {
          if (!isShown()) return;
          observer.disconnect();
          // The console draws in an animation frame, and this task runs once that frame has been painted.
          setTimeout(resolve);
        });
        observer.observe(document.body, { childList: true, subtree: true });
        element.click();
      });
      return performance.now() - start;
    },
    [selector, pattern],
  );
}

/** From the click on Build until the workbench says that it has finished. */
async function idleBuild(page: Page, server: Server): Promise<number> {
  const finished = new Promise<[number, number]>((resolve) => {
    const stop = server.on('build.finished', ({ compiled }) => {
      stop();
      resolve([Date.now(), compiled]);
    });
  });
  const clickedAt = await page
    .getByRole('button', { name: 'Build', exact: true })
    .evaluate((element: HTMLElement) => {
      const now = Date.now();
      element.click();
      return now;
    });
  const [finishedAt, compiled] = await finished;
  if (compiled > 0) throw new Error('A build with nothing to do called the compiler.');
  return finishedAt - clickedAt;
}

async function measure(
  browser: Browser,
  project: string,
  story: Story,
  scratch: string,
  rounds: number,
): Promise<Figure[]> {
  const calls = await toolCallsOf(project, story, scratch);
  const server = await serve(project, scratch);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  try {
    await server.call('project.configure', { program: story.program });
    await server.call('build.start', undefined);
    // A project's first window shows its program's source, or else main.c.
    await page.goto(server.url);
    const editor = page.getByRole('textbox', { name: `Editor: ${story.file}` });
    const text = readFileSync(join(project, story.file), 'utf8');
    let number = 1000;
    const editAndClick = async (thinkingMs: number): Promise<number> => {
      await editor.press('ControlOrMeta+A');
      await page.keyboard.insertText(text.replace(story.from, story.to(++number)));
      await sleep(thinkingMs);
      const ms = await clickUntil(
        page,
        'Build & Run',
        '[data-view=console] .xterm-rows > div',
        story.shows(number),
      );
      await sleep(pauseMs);
      return ms;
    };
    await editAndClick(pauseMs);
    const [click, hasty, idle, bare] = await turnAbout(rounds * 3, [
      () => editAndClick(pauseMs),
      () => editAndClick(hastyMs),
      () => idleBuild(page, server),
      async () => timeBare(calls),
    ]);
    return [
      ratio(story.work, click, bare, story.most),
      ratio('The same, clicked before the editor has built the edit ahead', hasty, bare, story.most),
      ratio('The same project: click on Build with nothing to do', idle, bare, 1),
    ];
  } finally {
    await page.close();
    await server.stop();
  }
}

const benchmark: Benchmark = async (inputs, report) => {
  const { rounds, scratch } = inputs;
  const browser = await launchChromium();
  try {
    const example = await createProject(join(scratch, 'example'), { kind: 'example' });
    (await measure(browser, example, testprint, scratch, rounds)).forEach(report);
    const release = copyOfTree(inputs, 'release');
    if (!release)
      return report({
        work: kernelEdit.work,
        measured: 'skipped: --trees needs the 1.11 release as "release"',
      });
    (await measure(browser, release, kernelEdit, scratch, rounds)).forEach(report);
  } finally {
    await browser.close();
  }
};

export default benchmark;
