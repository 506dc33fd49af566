import { type Executable, Inspector, Sources } from '../inspect';
import type { CreateExtension, Extension, ExtensionContext } from '../machine/extension-api';
import type { TracedCall } from '../protocol/strace';
import { Catalog } from './catalog';
import { keptCalls, type TraceBatch, TraceLog } from './trace-log';
import { type RawCall, type TraceListener, Tracer } from './tracer';

export interface StraceOptions {
  sourceFolder: string;
  /** `print` makes a notice of each call. The others send batches, and `unwatched` only of the first calls. */
  mode: 'print' | 'watched' | 'unwatched';
}

declare module '../machine/extension-api' {
  interface Extensions {
    strace: {
      options: StraceOptions;
      event: TraceBatch;
      request: { watched: boolean };
      reply: void;
      result: never;
    };
  }
}

type Context = ExtensionContext<'strace'>;

export const unwatchedCalls = 500;
const batchMilliseconds = 100;

function tracerFor(context: Context, { sourceFolder }: StraceOptions, listener: TraceListener): Tracer {
  const catalog = new Catalog(new Sources(sourceFolder));
  const { machine } = context;
  let lastHeard = -1;
  // The machine no longer counts as replaying in the last step that it replays.
  const isReplay = (): boolean => {
    if (machine.replaying || machine.processors.steps === lastHeard) return true;
    lastHeard = machine.processors.steps;
    return false;
  };
  return new Tracer(Inspector.of(context), catalog, listener, isReplay);
}

function formatCall({
  program,
  process,
  name,
  arguments: given,
  result,
  caller,
  handler,
}: TracedCall): string {
  const [from, to] = [caller, handler].map((place) => place && `${place.file}:${place.line}`);
  const links = [from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(' ');
  return `[${program} ${process}] ${name}(${given}) = ${result ?? '?'}${links && `  ${links}`}`;
}

function printing(context: Context, options: StraceOptions): Extension<'strace'> {
  const log = new TraceLog(options.sourceFolder);
  const known = new Set<Executable>();
  const print = (call: RawCall): void => context.notice(formatCall(log.withLinks(call)));
  const tracer = tracerFor(context, options, {
    began(call, program) {
      if (program && !known.has(program)) log.addExecutable(program.path, program.info);
      if (program) known.add(program);
      if (call.name === '_exit') print(call);
    },
    ended: (call) => void ((call.name !== '_exit' || call.result !== null) && print(call)),
  });
  log.addExecutable('kernel', Inspector.of(context).kernel.info);
  context.machine.processors.hooks.observe(tracer);
  return { onEnd: () => tracer.unfinished.filter(({ name }) => name !== '_exit').forEach(print) };
}

function batching(context: Context, options: StraceOptions): Extension<'strace'> {
  const sent = new Set<Executable>();
  const changed = new Map<number, RawCall>();
  let executables: TraceBatch['executables'] = [];
  let [watched, gaps, sentAt] = [options.mode === 'watched', false, 0];
  let timer: NodeJS.Timeout | undefined;
  let stopTracing: (() => void) | undefined;

  const flush = (): void => {
    clearTimeout(timer);
    [timer, sentAt] = [undefined, performance.now()];
    context.emit({ calls: [...changed.values()], executables, total: tracer.count, gaps });
    changed.clear();
    executables = [];
  };
  const note = (call: RawCall): void => {
    changed.set(call.id, call).delete(call.id - keptCalls);
    timer ??= setTimeout(flush, Math.max(sentAt + batchMilliseconds - performance.now(), 10));
  };
  const tracer: Tracer = tracerFor(context, options, {
    began(call, program) {
      for (const file of [Inspector.of(context).kernel.executable, program]) {
        if (file && !sent.has(file)) executables.push({ path: file.path, bytes: file.info.elf.bytes });
        if (file) sent.add(file);
      }
      note(call);
    },
    ended(call) {
      note(call);
      if (watched || tracer.count < unwatchedCalls) return;
      gaps = true;
      stopTracing?.();
      stopTracing = undefined;
      tracer.forgetOpenCalls();
    },
  });
  stopTracing = context.machine.processors.hooks.observe(tracer);
  return {
    onRequest(request) {
      ({ watched } = request);
      if (watched) stopTracing ??= context.machine.processors.hooks.observe(tracer);
    },
    onEnd: () => void (timer && flush()),
  };
}

const createStrace: CreateExtension<'strace'> = (context, options) =>
  (options.mode === 'print' ? printing : batching)(context, options);

export default createStrace;
