// Where the debugger stands, as the window sees it.
import { create } from 'zustand';
import type { DebugState, DebugStop, Focus, StackFrame } from '../../main/protocol/debugger';
import { call, on, onReconnect, openLocation, reportError, showSideView } from '../api';
import { currentLine } from './built-text';

interface View extends DebugState {
  /** The last stop, which stays on show for a moment after a step begins, so that stepping does not flicker. */
  shown: DebugStop | null;
  focus: Focus;
  /** The stack of the thread in focus. */
  frames: StackFrame[];
}

const lingerMs = 250;

export const useDebug = create<View>(() => ({
  phase: 'off',
  stop: null,
  cpuCount: 1,
  crash: null,
  watchpoints: [],
  placed: [],
  shown: null,
  focus: { thread: null, frame: 0 },
  frames: [],
}));

export const isStopped = (): boolean => useDebug.getState().phase === 'stopped';
export const isActive = ({ phase }: DebugState = useDebug.getState()): boolean =>
  phase !== 'off' && phase !== 'recorded';

function showSource({ source }: StackFrame): void {
  if (source)
    void openLocation(
      { file: source.file, line: currentLine(source.file, source.line) },
      { focus: false, preview: true },
    );
}

export function focusFrame(frame: number): void {
  const { focus, frames } = useDebug.getState();
  useDebug.setState({ focus: { ...focus, frame } });
  showSource(frames[frame]);
}

function focusStack(
  thread: number | null,
  frames: StackFrame[],
  isOfInterest: (frame: StackFrame) => boolean,
): void {
  const frame = Math.max(frames.findIndex(isOfInterest), 0);
  useDebug.setState({ frames, focus: { thread, frame } });
  showSource(frames[frame]);
}

export async function focusThread(thread: number): Promise<void> {
  const frames = await call('debugger.stack', { thread, frame: 0 });
  if (frames) focusStack(thread, frames, ({ source, name }) => !!source && !/switch|_sleep$/.test(name));
}

let fading: number | undefined;

function adopt(state: DebugState): void {
  const before = useDebug.getState();
  useDebug.setState(state);
  const { stop } = state;
  if (stop?.id === before.stop?.id && state.phase === before.phase) return;
  clearTimeout(fading);
  if (stop) {
    if (!before.shown) showSideView('debug');
    useDebug.setState({ shown: stop });
    focusStack(null, stop.frames, ({ source }) => !!source);
  } else {
    fading = window.setTimeout(
      () => useDebug.setState({ shown: null, frames: [] }),
      isActive(state) ? lingerMs : 0,
    );
  }
}

export function followDebugger(): void {
  const ask = (): void => void call('debugger.state').then(adopt, reportError);
  on('debugger.changed', adopt);
  onReconnect(ask);
  ask();
}
