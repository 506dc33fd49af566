import type { straceCalls, TraceSummary } from '../protocol/strace';
import type { Feature } from '../workbench/session';
import { TraceLog } from './trace-log';

export const straceFeature: Feature<typeof straceCalls> = ({ project, runs, emit }) => {
  let log = new TraceLog(project.root);
  let run = 0;
  let watched = false;
  const summary = (): TraceSummary => ({ run, total: log.total, gaps: log.gaps });

  runs.join(() => ({
    extensions: { strace: { sourceFolder: project.root, mode: watched ? 'watched' : 'unwatched' } },
    started(machine) {
      log = new TraceLog(project.root);
      run++;
      emit('strace.changed', summary());
      machine.on('strace', (batch) => {
        log.add(batch);
        emit('strace.changed', summary());
      });
    },
  }));

  return {
    'strace.list': () => ({ ...summary(), calls: log.list() }),
    'strace.watch': ({ on }) => {
      watched = on;
      // A machine that has just ended has nothing more to trace.
      runs.machine?.request('strace', { watched }).catch(() => {});
    },
  };
};
