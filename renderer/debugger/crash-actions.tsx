import { Crosshair, History, Pause } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { CrashMoment } from '../../main/protocol/debugger';
import { attempt, Button, call } from '../api';
import { useDebug } from './debug-state';

/** The buttons of a crash's explanation. A run that is being debugged goes to the crash by itself. */
export function CrashActions({ moment, crashed }: { moment: CrashMoment; crashed: boolean }): ReactNode {
  const isRecorded = useDebug(({ phase }) => phase !== 'off');
  const { steps, cpu, frame, pc } = moment;
  useEffect(() => {
    if (crashed && isRecorded) call('debugger.noteCrash', { steps, cpu, frame, pc }).catch(() => undefined);
  }, [crashed, isRecorded, steps, cpu, frame, pc]);

  if (!isRecorded) return null;
  const visit = (cause: boolean) => () => void attempt(() => call('debugger.visitCrash', { moment, cause }));
  if (!crashed) {
    return (
      <Button
        small
        icon={Pause}
        title="Pause, and show the threads and their variables"
        onClick={() => attempt(() => call('debugger.pause'))}
      >
        Inspect in Debugger
      </Button>
    );
  }
  return (
    <>
      <Button
        small
        variant="primary"
        icon={History}
        title="Run backwards to the last write of the variable that was wrong"
        onClick={visit(true)}
      >
        Go Back to the Cause
      </Button>
      <Button
        small
        icon={Crosshair}
        title="Stop just before the failure, with its variables"
        onClick={visit(false)}
      >
        Debug the Crash
      </Button>
    </>
  );
}
