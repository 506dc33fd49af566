// What each of the window's calls does, beside the machine.
import { UserError } from '../errors';
import type { CrashMoment, Focus, Move, recordingCalls } from '../protocol/debugger';
import type { Handlers } from '../protocol/define';
import { findCause, findCrashSite } from './causes/crash';
import { lastWrite } from './causes/trail';
import { watchedFor, type Watched } from './causes/watched';
import { interrupts, stepInstruction, stepInstructionBack } from './engine/instructions';
import { place } from './placement';
import type { Arrival, Session } from './session';
import type { SourceEngine } from './source-engine';
import { stepLineBack, stepOutBack } from './stepping/backward';
import { stepLine, stepOut, type Landing, type Stance } from './stepping/forward';
import { bytesAt, instructionRows } from './views/memory';
import { registerRows, tlbRow } from './views/registers';
import { describeStack, describeThreads } from './views/stack';
import { valueRows } from './views/values';

const runOn = async (engine: SourceEngine): Promise<Landing> => (await engine.forward<Landing>([])).what;

const moves: Record<Move, (engine: SourceEngine, stance: Stance) => Promise<Landing | void>> = {
  continue: runOn,
  over: (engine, stance) => stepLine(engine, stance, false),
  into: (engine, stance) => stepLine(engine, stance, true),
  out: stepOut,
  instruction: (engine) => stepInstruction(engine, interrupts),
  reverse: (engine) => engine.reverse(),
  backOver: (engine, stance) => stepLineBack(engine, stance, false),
  backInto: (engine, stance) => stepLineBack(engine, stance, true),
  backOut: stepOutBack,
  backInstruction: (engine) => stepInstructionBack(engine, interrupts),
};

const noTestBefore =
  'No test of a variable led here. Choose Go Back to Last Write on any variable that looks wrong, or step back.';

export const run = (session: Session): Promise<void> =>
  session.start('running', async () => ({ reason: 'step', ...(await runOn(session.engine)) }));

function goTo(session: Session, moment: number): Promise<void> {
  const { engine } = session;
  return session.start('rewinding', async () => {
    await engine.timeline.goTo(moment);
    engine.cpu = engine.busiestCpu();
    return { reason: 'pause' };
  });
}

function visitCrash(session: Session, moment: CrashMoment, cause: boolean): Promise<void> {
  const { engine, standing } = session;
  return session.start('rewinding', async (): Promise<Arrival> => {
    const site = await findCrashSite(engine, moment);
    standing.setCrash(site);
    session.crash = moment;
    if (!cause) return { reason: 'crash' };
    const finding = await findCause(engine, site);
    return finding ? { reason: 'cause', ...finding } : { reason: 'crash', message: noTestBefore };
  });
}

export function requestHandlers(session: Session): Handlers<typeof recordingCalls> {
  const { engine, standing } = session;
  const { inspector, sources } = engine;
  const ifStopped = <Result>(answer: () => Result): Result | null =>
    session.phase === 'stopped' ? answer() : null;
  const frameAt = (focus: Focus): Stance['frames'][0] => session.stanceAt(focus).frames[0];
  const watchedAt = (focus: Focus, expression: string): Watched => {
    if (session.phase !== 'stopped') throw new UserError('The machine is running. Pause it first.');
    const { frames, thread } = session.stanceAt(focus);
    return watchedFor(expression, frames[0].evaluate(expression), frames, thread);
  };
  let lastNoted: number | undefined;

  return {
    'debugger.pause': () => {
      if (session.phase !== 'recorded') return engine.interrupt();
      return goTo(session, Infinity);
    },
    'debugger.goTo': ({ moment }) => goTo(session, moment),
    'debugger.move': ({ move, focus }) => {
      if (session.phase !== 'stopped') return;
      const stance = session.stanceAt({
        ...focus,
        frame: move === 'out' || move === 'backOut' ? focus.frame : 0,
      });
      const { hidden } = session;
      if (move === 'into' && hidden > 0 && stance.cpu === engine.cpu) {
        return session.start('running', async () => ({ reason: 'step', hidden: hidden - 1 }));
      }
      if (/instruction/i.test(move) && !stance.isRunning) {
        throw new UserError('That thread is not running. Choose one that is, or step by line.');
      }
      if (move !== 'continue' && move !== 'reverse') engine.cpu = stance.cpu;
      const phase = /^back|reverse/.test(move) ? 'rewinding' : 'running';
      return session.start(phase, async () => ({ reason: 'step', ...(await moves[move](engine, stance)) }));
    },
    'debugger.runToLine': (line) => {
      const { wires } = place(engine, line);
      if (wires.length === 0)
        throw new UserError(`No code that is running comes from ${line.file}:${line.line}.`);
      return session.start('running', async () => ({
        reason: 'step',
        ...(await standing.alsoAt(wires, () => runOn(engine))),
      }));
    },
    'debugger.visitCrash': ({ moment, cause }) => visitCrash(session, moment, cause),
    'debugger.noteCrash': (moment) => {
      const isWanted =
        session.isEngaged && moment.steps !== lastNoted && ['running', 'recorded'].includes(session.phase);
      lastNoted = moment.steps;
      return isWanted ? visitCrash(session, moment, false) : undefined;
    },
    'debugger.lastWrite': ({ focus, expression }) => {
      const watched = watchedAt(focus, expression);
      return session.start('rewinding', async () => ({
        reason: 'cause',
        ...(await lastWrite(engine, watched)),
      }));
    },
    'debugger.follow': ({ lead: index }) => {
      const lead = ifStopped(() => session.leads.at(index));
      return lead
        ? session.start('rewinding', async () => ({ reason: 'cause', ...(await lead.follow()) }))
        : undefined;
    },
    'debugger.leave': () => session.leave(),
    'debugger.addWatchpoint': ({ focus, expression, kind }) => {
      standing.addWatchpoint(watchedAt(focus, expression), kind);
      session.publish();
    },
    'debugger.removeWatchpoint': ({ id }) => {
      standing.removeWatchpoint(id);
      session.publish();
    },

    'debugger.values': ({ focus, of, expanded }) => ifStopped(() => valueRows(frameAt(focus), of, expanded)),
    'debugger.threads': () =>
      ifStopped(() => describeThreads(session.threads, engine.cpu, engine.cpus.length)),
    'debugger.stack': (focus) => ifStopped(() => describeStack(session.stanceAt(focus).frames, sources)),
    'debugger.registers': (focus) =>
      ifStopped(() => {
        const { frames, cpu } = session.stanceAt(focus);
        return registerRows(inspector, frames[0], engine.cpus[cpu]);
      }),
    'debugger.disassembly': (focus) =>
      ifStopped(() => {
        const frame = frameAt(focus);
        return { current: frame.address, rows: instructionRows(frame, sources) };
      }),
    'debugger.tlb': (focus) => ifStopped(() => engine.cpus[session.stanceAt(focus).cpu].tlb().map(tlbRow)),
    'debugger.memory': ({ focus, expression, offset, length }) =>
      ifStopped(() => bytesAt(frameAt(focus), expression, offset, length)),
  };
}
