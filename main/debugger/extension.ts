import type { CreateExtension } from '../machine/extension-api';
import type { DebugState, recordingCalls } from '../protocol/debugger';
import type { LineBreakpoint } from './placement';
import { requestHandlers, run } from './requests';
import { Session } from './session';

export interface DebuggerOptions {
  sourceFolder: string;
  breakpoints: LineBreakpoint[];
  /** Without it the run is only recorded, until the debugger is first used. */
  debug: boolean;
}

export type DebuggerRequest =
  { call: keyof typeof recordingCalls; input?: unknown } | { breakpoints: LineBreakpoint[] };

declare module '../machine/extension-api' {
  interface Extensions {
    debugger: {
      options: DebuggerOptions;
      event: DebugState;
      request: DebuggerRequest;
      reply: unknown;
      result: never;
    };
  }
}

const createDebugger: CreateExtension<'debugger'> = async (context, options) => {
  const session = new Session(context, options.sourceFolder);
  const handlers = requestHandlers(session);
  session.setBreakpoints(options.breakpoints);
  if (options.debug) await run(session);
  return {
    onStop: () => session.engine.noteStop(),
    onSlice() {
      session.engine.timeline.record();
      if (session.isEngaged && session.standing.followPrograms()) session.publish();
    },
    onRequest: (request) =>
      'call' in request
        ? handlers[request.call](request.input as never)
        : session.setBreakpoints(request.breakpoints),
    onEnd: ({ reason }) => session.noteEnd(reason === 'stopped'),
  };
};

export default createDebugger;
