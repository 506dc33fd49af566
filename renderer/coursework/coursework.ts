// What the Assignment view and its tabs show, kept in step with the workbench.
import { useEffect, useState } from 'react';
import { create } from 'zustand';
import type { AssignmentInfo, CheckState, WiringRow } from '../../main/protocol/coursework';
import {
  attempt,
  call,
  messageOf,
  on,
  onDocumentChange,
  onDocumentClose,
  onReconnect,
  openTab,
  saveAll,
  setProblems,
  showSideView,
  unsavedTexts,
} from '../api';

interface Coursework {
  check: CheckState;
  /** Null until they have been read. */
  calls: WiringRow[] | null;
  wiringError?: string;
  /** Rises whenever what is on disk may have changed. */
  revision: number;
}

export const useCoursework = create<Coursework>(() => ({
  check: { progress: null, last: null, stale: false },
  calls: null,
  revision: 0,
}));

const wiringDelayMs = 600;
const bearsOnWiring = /^kern\/|include\/|Makefile$/;
let wiringTimer: number | undefined;
let wiringRequests = 0;

async function readWiring(): Promise<void> {
  const request = ++wiringRequests;
  const unsaved = Object.fromEntries(unsavedTexts().map(({ path, text }) => [path, text]));
  try {
    const { rows, problems } = await call('coursework.wiring', { unsaved });
    if (request !== wiringRequests) return;
    useCoursework.setState({ calls: rows, wiringError: undefined });
    setProblems('wiring', problems);
  } catch (error) {
    useCoursework.setState({ wiringError: messageOf(error) });
  }
}

function readWiringSoon(): void {
  clearTimeout(wiringTimer);
  // An answer that is on its way describes older text.
  wiringRequests++;
  wiringTimer = window.setTimeout(readWiring, wiringDelayMs);
}

function refresh(): void {
  useCoursework.setState(({ revision }) => ({ revision: revision + 1 }));
  readWiringSoon();
}

export function followCoursework(): void {
  const catchUp = (): void => {
    refresh();
    void attempt(async () => useCoursework.setState({ check: await call('coursework.checkState') }));
  };
  const onEdit = (path: string): void => void (bearsOnWiring.test(path) && readWiringSoon());
  on('coursework.checkChanged', (check) => useCoursework.setState({ check }));
  on('coursework.sourcesChanged', refresh);
  onDocumentChange(onEdit);
  onDocumentClose(onEdit);
  onReconnect(catchUp);
  catchUp();
}

/** Asks again whenever the sources change, but only while it is `wanted`. `ask` must keep its identity. */
export function useAnswer<Answer>(
  ask: () => Promise<Answer>,
  wanted = true,
): { answer?: Answer; error?: string } {
  const revision = useCoursework((state) => state.revision);
  const [state, setState] = useState<{ answer?: Answer; error?: string }>({});
  useEffect(() => {
    if (!wanted) return;
    let isCurrent = true;
    ask().then(
      (answer) => isCurrent && setState({ answer }),
      (error: unknown) => isCurrent && setState({ error: messageOf(error) }),
    );
    return () => void (isCurrent = false);
  }, [ask, wanted, revision]);
  return state;
}

export const askAssignment = (): Promise<AssignmentInfo> => call('coursework.assignment');

export async function runCheck(): Promise<void> {
  showSideView('assignment');
  if (await saveAll()) await call('coursework.check');
}

export const openWiring = (): void => openTab({ kind: 'system-calls', argument: '', title: 'System Calls' });

export async function openHandIn(): Promise<void> {
  if (await saveAll()) openTab({ kind: 'hand-in', argument: '', title: 'Hand In' });
}
