import type { Socket } from 'node:net';
import type { Engine } from '../debugger/engine/engine';
import { endingFor } from '../machine/endings';
import type { CreateExtension } from '../machine/extension-api';
import type { Ending } from '../machine/types';
import { listen } from './listener';

export interface GdbOptions {
  /** Without one it listens on `.sockets/gdb`. 0 takes any that is free. */
  port?: number;
  /** Waits for gdb before the first instruction. */
  waitsAtStart: boolean;
  /** Someone may bring gdb, so the run is recorded from the start, and a fault waits for it. */
  isExpected: boolean;
}

declare module '../machine/extension-api' {
  interface Extensions {
    gdb: { options: GdbOptions; event: never; request: never; reply: never; result: { killed: boolean } };
  }
}

const farewellMs = 500;

const createGdb: CreateExtension<'gdb'> = async (context, { port, waitsAtStart, isExpected }) => {
  const { hooks, cpus } = context.machine.processors;
  let engine: Engine | undefined;
  let client: { socket: Socket; gone: Promise<void> } | undefined;
  /** What would have ended the run, had it not waited for gdb. */
  let fault: Ending | undefined;
  let [killed, hasEnded, stoppedCpu] = [false, false, 0];

  // A run that never meets gdb loads none of the debugger.
  const startEngine = async (): Promise<Engine> =>
    (engine ??= new (await import('../debugger/engine/engine')).Engine(context));

  const serve = async (socket: Socket): Promise<void> => {
    const wasWaiting = context.paused;
    context.pause();
    context.notice('New debugger connection');
    const [started, { serveGdb }] = await Promise.all([startEngine(), import('./connection')]);
    started.cpu = wasWaiting ? stoppedCpu : started.busiestCpu();
    hooks.stopAtKernelBreak = true;
    killed = (await serveGdb(socket, started, context)) === 'killed';
    hooks.stopAtKernelBreak = false;
    if (!killed && !hasEnded) await started.timeline.goTo(started.timeline.last);
    if (killed || fault) context.finish(fault ?? { reason: 'stopped' });
    context.resume();
  };
  const accept = (socket: Socket): void => {
    if (client || hasEnded) return void socket.destroy();
    client = { socket, gone: serve(socket).finally(() => (client = undefined)) };
  };

  const listening = await listen(context.run.root, port, accept).catch((error: unknown) => {
    if (waitsAtStart || port !== undefined) throw error;
  });
  const waitForGdb = (): void => {
    context.pause();
    context.notice(`Waiting for debugger connection... (in gdb: target remote ${listening?.address})`);
  };
  if (listening && (isExpected || waitsAtStart || port !== undefined)) await startEngine();
  if (waitsAtStart) waitForGdb();
  else if (port !== undefined) context.notice(`Listening for gdb on ${listening?.address}`);

  return {
    onSlice: () => engine?.timeline.record(),
    onStop(stop) {
      // gdb may have moved the CPU on since the stop was noted.
      if (stop.reason === 'break-instruction' && stop.pc !== cpus[stop.cpu].pc) return;
      const ending = endingFor(stop);
      const isFault = ending?.reason === 'fault';
      const wantsDebugger =
        isFault || ['requested', 'debugger-request', 'break-instruction'].includes(stop.reason);
      if (!wantsDebugger || !(client || (listening && isExpected))) return engine?.noteStop();
      stoppedCpu = 'cpu' in stop ? stop.cpu : context.machine.processors.lastCpu;
      if (isFault) context.notice((fault = ending).message ?? '');
      if (client) engine?.interrupt({ kind: isFault ? 'crash' : 'breakpoint' }, stoppedCpu);
      else if (!context.paused) waitForGdb();
      return true;
    },
    async onEnd() {
      hasEnded = true;
      listening?.server.close();
      engine?.noteEnd();
      // A gdb that is waiting for a stop hears that the machine has gone, and then the socket closes.
      const cutOff = setTimeout(() => client?.socket.destroy(), farewellMs);
      await client?.gone;
      clearTimeout(cutOff);
      return { killed };
    },
  };
};

export default createGdb;
