import { DebugInfo } from '../../toolchain/debuginfo';
import { Sources } from '../inspect/sources';
import type { SourcePlace } from '../protocol/diagnose';
import type { TracedCall } from '../protocol/strace';
import { callerPlace, Handlers } from './links';
import type { RawCall } from './tracer';

export const keptCalls = 2000;

/** What the machine has to say since its last batch. */
export interface TraceBatch {
  /** New calls, and earlier ones that have now returned. */
  calls: RawCall[];
  /** The files that ran, each sent once, since a build may replace them before anyone looks. */
  executables: { path: string; bytes: Uint8Array }[];
  total: number;
  gaps: boolean;
}

/** The latest calls of one run. */
export class TraceLog {
  total = 0;
  gaps = false;
  private readonly calls = new Map<number, RawCall>();
  private readonly executables = new Map<string, DebugInfo>();
  private readonly callers = new Map<string, SourcePlace | undefined>();
  private readonly sources: Sources;
  private handlers?: Handlers;

  constructor(sourceFolder: string) {
    this.sources = new Sources(sourceFolder);
  }

  addExecutable(path: string, info: DebugInfo): void {
    if (path === 'kernel') this.handlers = new Handlers(info, this.sources);
    else this.executables.set(path, info);
    this.callers.clear();
  }

  add({ calls, executables, total, gaps }: TraceBatch): void {
    [this.total, this.gaps] = [total, gaps];
    for (const { path, bytes } of executables) this.addExecutable(path, new DebugInfo(bytes));
    for (const call of calls) this.calls.set(call.id, call);
    for (const id of this.calls.keys()) if (id <= total - keptCalls) this.calls.delete(id);
  }

  list(): TracedCall[] {
    return [...this.calls.values()].sort((a, b) => a.id - b.id).map((call) => this.withLinks(call));
  }

  withLinks({ stack, ...call }: RawCall): TracedCall {
    const key = `${call.program} ${stack.join()}`;
    const program = this.executables.get(call.program);
    if (this.callers.size > keptCalls) this.callers.clear();
    if (!this.callers.has(key)) this.callers.set(key, program && callerPlace(program, stack, this.sources));
    return { ...call, caller: this.callers.get(key), handler: this.handlers?.placeOf(call.name) };
  }
}
