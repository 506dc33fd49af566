import { describeError, UserError } from '../errors';
import type { MachineHandle } from '../machine';
import {
  recordingCalls,
  type debuggerCalls,
  type DebugState,
  type SourceBreakpoint,
} from '../protocol/debugger';
import type { Handlers } from '../protocol/define';
import type { Feature } from '../workbench/session';
import type { LineBreakpoint } from './placement';
import { SetupStore } from './setup-store';

const off: DebugState = { phase: 'off', stop: null, cpuCount: 1, crash: null, watchpoints: [], placed: [] };

function inRunningCode(breakpoints: SourceBreakpoint[]): LineBreakpoint[] {
  return breakpoints
    .filter(({ enabled }) => enabled)
    .map(({ file, line, builtLine, condition }) => ({ file, line: builtLine ?? line, condition }));
}

/** Records each of the window's runs, and keeps the recording until the next begins. */
export const debuggerFeature: Feature<typeof debuggerCalls> = (session) => {
  const store = new SetupStore(session.project);
  let state = off;
  let recording: { machine: MachineHandle; release(): void } | undefined;

  const show = (next: DebugState): void => session.emit('debugger.changed', (state = next));
  const discard = (): void => {
    // A search that is still going on would share its thread with the next run.
    if (state.phase === 'running' || state.phase === 'rewinding') {
      recording?.machine.request('debugger', { call: 'debugger.leave' }).catch(() => undefined);
    }
    recording?.release();
    recording = undefined;
    if (state !== off) show(off);
  };
  const storedBreakpoints = (): LineBreakpoint[] => {
    try {
      return inRunningCode(store.read().breakpoints);
    } catch (error) {
      session.emit('app.problem', { message: describeError(error) });
      return [];
    }
  };

  session.onClose(discard);
  session.runs.join(({ debug }) => {
    discard();
    return {
      extensions: {
        debugger: { sourceFolder: session.project.root, breakpoints: storedBreakpoints(), debug },
      },
      started(machine) {
        const [letGo, stopListening] = [machine.keep(), machine.on('debugger', show)];
        recording = { machine, release: () => [stopListening, letGo].forEach((undo) => undo()) };
      },
      ended: (outcome) =>
        void (outcome?.statistics && outcome.reason !== 'worker-died' ? undefined : discard()),
    };
  });

  const names = Object.keys(recordingCalls) as (keyof typeof recordingCalls)[];
  const forwarded = names.map((call) => [
    call,
    (input: unknown) => {
      if (!recording) throw new UserError('There is no run to debug. Press Debug to start one.');
      return recording.machine.request('debugger', { call, input });
    },
  ]);
  return {
    ...(Object.fromEntries(forwarded) as Handlers<typeof recordingCalls>),
    'debugger.state': () => state,
    'debugger.setup': () => store.read(),
    'debugger.setBreakpoints': async (breakpoints) => {
      store.setBreakpoints(breakpoints);
      const placing = recording?.machine.request('debugger', { breakpoints: inRunningCode(breakpoints) });
      // The recording may be discarded at this very moment.
      await placing?.catch(() => undefined);
    },
    'debugger.setWatches': (watches) => store.setWatches(watches),
  };
};
