import type { Executable } from '../inspect';
import type { DebugState, WatchKind } from '../protocol/debugger';
import type { CrashSite } from './causes/crash';
import { accessWire, type Watched } from './causes/watched';
import type { Engine, Halt } from './engine/engine';
import type { Wire } from './engine/wires';
import { mayBeInProgram, place, type LineBreakpoint, type Placement } from './placement';

/** All that stops the machine whichever way it goes: breakpoints, watchpoints and the crash that was visited. */
export class Standing {
  readonly watchpoints = new Map<number, { watched: Watched; kind: WatchKind }>();
  private breakpoints: (LineBreakpoint & Placement)[] = [];
  private programs: readonly Executable[] = [];
  private crash: CrashSite | undefined;
  private extra: Wire<Halt>[] = [];
  private watchpointCount = 0;

  constructor(private readonly engine: Engine) {}

  get state(): Pick<DebugState, 'placed' | 'watchpoints'> {
    return {
      placed: this.breakpoints.map(({ file, line, stopsAt }) => ({ file, line, stopsAt })),
      watchpoints: [...this.watchpoints].map(([id, { watched, kind }]) => ({
        id,
        kind,
        expression: watched.expression,
      })),
    };
  }

  setBreakpoints(breakpoints: LineBreakpoint[]): void {
    this.breakpoints = breakpoints.map((breakpoint) => ({
      ...breakpoint,
      ...place(this.engine, breakpoint),
    }));
    this.update();
  }

  /** Programs go on being built after the machine has started. True if there were new ones. */
  followPrograms(): boolean {
    if (!this.breakpoints.some(({ file }) => mayBeInProgram(file))) return false;
    const programs = this.engine.inspector.programs.all();
    if (programs.every((program, index) => program === this.programs[index])) return false;
    this.programs = programs;
    this.setBreakpoints(this.breakpoints);
    return true;
  }

  addWatchpoint(watched: Watched, kind: WatchKind): void {
    this.watchpoints.set(++this.watchpointCount, { watched, kind });
    this.update();
  }

  removeWatchpoint(id: number): void {
    this.watchpoints.delete(id);
    this.update();
  }

  setCrash(site: CrashSite): void {
    this.crash = site;
    this.update();
  }

  /** For the length of one movement. */
  async alsoAt<Result>(wires: Wire<Halt>[], movement: () => Promise<Result>): Promise<Result> {
    this.extra = wires;
    this.update();
    return movement().finally(() => {
      this.extra = [];
      this.update();
    });
  }

  private update(): void {
    const { engine, crash } = this;
    const atCrash = (): Halt | false => engine.timeline.now === crash?.moment && { kind: 'crash' };
    engine.standing = [
      ...this.breakpoints.flatMap(({ wires }) => wires),
      ...[...this.watchpoints].map(([id, { watched, kind }]) =>
        accessWire<Halt>(engine, watched, { kind, whileAlive: true }, (hit) => ({
          kind: 'watchpoint',
          id,
          hit,
        })),
      ),
      ...(crash ? [engine.wires.atEachTry(crash.pc, atCrash)] : []),
      ...this.extra,
    ];
  }
}
