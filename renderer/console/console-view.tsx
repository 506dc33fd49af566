import { Copy, Eraser, Hammer, SquareTerminal } from 'lucide-react';
import type { ReactNode } from 'react';
import { useBuild, useMachine } from '../run/run';
import { Boundary } from '../shell/boundary';
import { keyHint } from '../shell/commands';
import { attempt, notify } from '../shell/notifications';
import { contributed } from '../shell/registry';
import { IconButton } from '../widgets/button';
import { EmptyState, ToneIcon } from '../widgets/states';
import { TerminalView } from '../widgets/terminal';
import { consoleTerminal, consoleText } from './console';

async function copyAll(): Promise<void> {
  await navigator.clipboard.writeText(consoleText());
  notify({ tone: 'success', message: 'The console’s text is on the clipboard.' });
}

export function ConsoleActions(): ReactNode {
  return (
    <>
      <IconButton icon={Copy} label="Copy Console Text" onClick={() => attempt(copyAll)} />
      <IconButton icon={Eraser} label="Clear Console" onClick={() => consoleTerminal().xterm.clear()} />
    </>
  );
}

function Building(): ReactNode {
  const progress = useBuild((build) => build.progress);
  const { done = 0, total = 0 } = progress ?? {};
  return (
    <EmptyState icon={Hammer} title={total > 0 ? `Building: ${done} of ${total}` : 'Building…'}>
      The kernel boots here as soon as it is built.
    </EmptyState>
  );
}

export function ConsoleBody(): ReactNode {
  const { phase, ending } = useMachine();
  const { buffer } = consoleTerminal().xterm;
  const isBlank = buffer.active.cursorY === 0 && buffer.active.cursorX === 0;
  return (
    <div className="console-body">
      <div className="console-banners">
        {contributed('consoleBanners').map((Banner, index) => (
          <Boundary key={index}>
            <Banner />
          </Boundary>
        ))}
      </div>
      <div className="fill console-screen" data-stale={phase === 'building' || undefined}>
        <TerminalView terminal={consoleTerminal()} />
        {phase === 'off' && isBlank && (
          <EmptyState icon={SquareTerminal} title="The machine is off">
            Press Build &amp; Run (<kbd>{keyHint('run.buildAndRun')}</kbd>) to boot your kernel here.
          </EmptyState>
        )}
        {phase === 'building' && isBlank && <Building />}
        {phase === 'ended' && ending && (
          <p className="console-ending" role="status">
            <ToneIcon tone={ending.failed ? 'error' : 'info'} size={14} />
            {ending.message}
          </p>
        )}
      </div>
    </div>
  );
}

/** The console in a pane of its own, beside the editor. */
export function ConsolePane(): ReactNode {
  const { phase, program } = useMachine();
  return (
    <section className="fill console-pane" aria-label="Console" data-view="console">
      <div className="pane-header">
        <h2 className="pane-title">Console</h2>
        {phase === 'running' && (
          <span className="console-state truncate">
            <span className="power-light" />
            {program ?? 'kernel menu'}
          </span>
        )}
        <span className="spacer" />
        <ConsoleActions />
      </div>
      <ConsoleBody />
    </section>
  );
}
