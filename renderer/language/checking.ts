// Decides when each open source goes to the compiler: one at a time, the one in front first, never during a build.
import { create } from 'zustand';
import type { CheckResult } from '../../main/protocol/language';
import {
  activeFile,
  call,
  documentText,
  messageOf,
  on,
  onDocumentChange,
  onDocumentClose,
  onDocumentOpen,
  onReconnect,
  selectedConfig,
  setLiveProblems,
  useApp,
  useBuild,
} from '../api';
import { inDocument, isSource, quietly } from './requests';

/** The last check of a file, with the text that it was about. */
export type Check = { text: string } & ({ result: CheckResult } | { failure: string });

export const useChecks = create<Record<string, Check | undefined>>(() => ({}));

const problemSource = 'compiler';
const typingPauseMs = 250;
/** Saving is often the first step of Build & Run, which should have the processor to itself. */
const savingPauseMs = 500;

const open = new Set<string>();
const stale = new Set<string>();
let timer: number | undefined;
let isChecking = false;

function isBuilding(): boolean {
  const { progress, background } = useBuild.getState();
  return progress !== null && !background;
}

function publish(path: string, check: Check | undefined): void {
  setLiveProblems(problemSource, path, check && 'result' in check ? check.result.diagnostics : null);
  useChecks.setState({ [path]: check });
}

async function check(path: string): Promise<void> {
  const text = documentText(path);
  if (text === undefined) return;
  let outcome: Check;
  try {
    outcome = { text, result: await call('language.check', inDocument(path, text)) };
  } catch (error) {
    outcome = { text, failure: messageOf(error) };
  }
  if (documentText(path) === text) publish(path, outcome);
}

async function checkStale(): Promise<void> {
  if (isChecking) return;
  isChecking = true;
  while (stale.size > 0 && timer === undefined && !isBuilding()) {
    const path = [...stale].find((other) => other === activeFile()) ?? [...stale][0];
    stale.delete(path);
    void quietly(() => call('language.prepare'));
    await check(path);
  }
  isChecking = false;
}

function schedule(paths: Iterable<string>, delayMs: number): void {
  for (const path of paths) stale.add(path);
  clearTimeout(timer);
  timer = window.setTimeout(() => {
    timer = undefined;
    void checkStale();
  }, delayMs);
}

/** A change to a header or a build file can mend or break any other file. */
const affectedBy = (path: string): Iterable<string> => (/\.[cSs]$/.test(path) ? [path] : open);

export function checkOpenFiles(): void {
  onDocumentOpen((path) => {
    if (!isSource(path)) return;
    open.add(path);
    schedule([path], 0);
  });
  onDocumentChange((path) => open.has(path) && schedule(affectedBy(path), typingPauseMs));
  onDocumentClose((path) => {
    if (!open.delete(path)) return;
    publish(path, undefined);
    schedule(affectedBy(path), typingPauseMs);
  });
  on('language.surroundingsChanged', () => schedule(open, savingPauseMs));
  onReconnect(() => schedule(open, 0));

  let config = selectedConfig();
  useApp.subscribe(({ project }) => {
    if (!project || config === selectedConfig()) return;
    config = selectedConfig();
    schedule(open, 0);
  });
  useBuild.subscribe((now, before) => before.progress && !now.progress && schedule([], savingPauseMs));
}
