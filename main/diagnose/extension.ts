import type { CreateExtension } from '../machine/extension-api';
import type { Diagnosis } from '../protocol/diagnose';
import { formatDiagnosis } from './text';
import { Watcher } from './watcher';

export interface DiagnoseOptions {
  sourceFolder: string;
  /** Also makes a notice of each diagnosis, once the kernel has had its own say. */
  print?: boolean;
  /** A debugger wants the machine kept, however hopeless it is. */
  keepRunning?: boolean;
}

export interface Findings {
  diagnoses: Diagnosis[];
  /** The kernel itself failed. After a panic it powers off just as it does for `q`. */
  crashed: boolean;
}

declare module '../machine/extension-api' {
  interface Extensions {
    diagnose: { options: DiagnoseOptions; event: Diagnosis; request: never; reply: never; result: Findings };
  }
}

const maxDiagnoses = 50;
/** A fifth of a virtual second is enough for a kernel to print a panic. */
const slicesBeforePrinting = 25;

const createDiagnose: CreateExtension<'diagnose'> = (context, options) => {
  const found = new Map<string, Diagnosis>();
  const unprinted: Diagnosis[] = [];
  let slicesWaited = 0;
  const print = (): void => {
    slicesWaited = 0;
    for (const diagnosis of unprinted.splice(0)) context.notice(formatDiagnosis(diagnosis));
  };
  const watcher = new Watcher(context, options.sourceFolder, {
    report(diagnosis) {
      const { summary, culprit, kind } = diagnosis;
      const key = `${summary} ${culprit?.file}:${culprit?.line}`;
      // There is always room for what ends the run.
      const isOneOfMany = kind === 'unknown-call' || kind === 'user-fault';
      if (found.has(key) || found.size >= maxDiagnoses * (isOneOfMany ? 1 : 2)) return;
      found.set(key, diagnosis);
      context.emit(diagnosis);
      if (options.print) unprinted.push(diagnosis);
    },
    giveUp: (reason) => void (options.keepRunning || context.finish({ reason })),
  });
  return {
    onStop: (stop) => watcher.onStop(stop),
    onOutput: (byte) => watcher.onOutput(byte),
    onSlice() {
      watcher.onSlice();
      if (unprinted.length > 0 && ++slicesWaited >= slicesBeforePrinting) print();
    },
    onIdle(lull) {
      watcher.onIdle(lull);
      print();
    },
    onEnd(ending) {
      watcher.onEnd(ending);
      print();
      return { diagnoses: [...found.values()], crashed: watcher.isDoomed };
    },
  };
};

export default createDiagnose;
