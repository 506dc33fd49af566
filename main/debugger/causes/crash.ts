import { UserError } from '../../errors';
import type { CrashMoment } from '../../protocol/debugger';
import type { SourceEngine } from '../source-engine';
import { handOver } from '../stepping/backward';
import { callOf, inCall, instructionsOf, outermost } from '../stepping/calls';
import { isLoad, isStore, operandsOf } from './data-flow';
import { traceRegisters, type Finding } from './trail';

/** Just before the instruction that failed, or the call that gave up. */
export interface CrashSite {
  moment: number;
  cpu: number;
  pc: number;
  /** The instruction itself went wrong, so its operands are to blame rather than a test before it. */
  isFault: boolean;
}

export async function findCrashSite(
  engine: SourceEngine,
  { steps, cpu, frame, pc }: CrashMoment,
): Promise<CrashSite> {
  const { inspector, timeline } = engine;
  if (steps < timeline.first || steps > timeline.last || cpu >= engine.cpus.length) {
    throw new UserError(
      'That moment is no longer in the recording. Run again, and go back sooner after the crash.',
    );
  }
  await engine.goTo({ moment: steps, cpu });
  const culprit = inspector.backtrace(cpu, frame + 1).at(frame);
  if (pc !== undefined) await engine.rewind([engine.wires.atEachTry(pc, ({ number }) => number === cpu)]);
  else if (culprit && culprit.address !== engine.view.pc)
    await engine.rewind([handOver(engine, culprit, inspector.currentThread(cpu))]);
  return {
    moment: timeline.now,
    cpu: engine.cpu,
    pc: engine.view.pc,
    isFault: pc !== undefined || !!culprit?.trap,
  };
}

/** Goes back to the test that sent the current call this way. False if it has made none. */
async function lastTest(engine: SourceEngine): Promise<boolean> {
  const { inspector, cpu } = engine;
  const call = callOf(inspector.backtrace(cpu, 1)[0], inspector.currentThread(cpu));
  if (!call) return false;
  const tests = [...instructionsOf(call)].filter(({ flow }) => flow === 'branch');
  const found = await engine.rewind([
    inCall(engine, call, outermost(call.scope).start, () => 'entry'),
    ...tests.map(({ address }) => inCall(engine, call, address, () => 'test')),
  ]);
  return found?.what === 'test';
}

/** From a crash site to the last write of the variable that was wrong. Undefined if no variable had a part. */
export async function findCause(engine: SourceEngine, site: CrashSite): Promise<Finding | undefined> {
  const instruction = (): number => engine.view.readWord(engine.view.pc) ?? 0;
  await engine.goTo(site);
  const word = instruction();
  const { from } = operandsOf(word);
  if (site.isFault && from.length > 0)
    return traceRegisters(engine, from, undefined, 0, isLoad(word) || isStore(word));
  if (await lastTest(engine)) return traceRegisters(engine, operandsOf(instruction()).from);
  await engine.goTo(site);
  return undefined;
}
