import type { Focus, Move, WatchKind } from '../../main/protocol/debugger';
import { buildAndRun, call, showSideView, stopRun, useMachine } from '../api';
import { useDebug } from './debug-state';

const focus = (): Focus => useDebug.getState().focus;

export function startDebugging(): Promise<void> {
  showSideView('debug');
  return buildAndRun({ debug: true });
}

export function stopDebugging(): Promise<void> {
  return useMachine.getState().phase === 'ended' ? call('debugger.leave') : stopRun();
}

export const move = (kind: Move): Promise<void> => call('debugger.move', { move: kind, focus: focus() });

export const goToLastWrite = (expression: string): Promise<void> =>
  call('debugger.lastWrite', { focus: focus(), expression });

export const addWatchpoint = (expression: string, kind: WatchKind): Promise<void> =>
  call('debugger.addWatchpoint', { focus: focus(), expression, kind });
