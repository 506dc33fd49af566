import { Bug, Globe, History, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button, EmptyState, IconButton, keyHint, runCommand, Section, useMachine } from '../api';
import { Breakpoints } from './breakpoints';
import { askForWatch } from './commands';
import { Controls } from './controls';
import { isActive, useDebug } from './debug-state';
import { machineViews, showMachineView } from './machine/machine-state';
import { setWatches, useSetup } from './setup';
import { CallStack, Threads } from './stack';
import { StopNote } from './status';
import { Values } from './values';

function Invitation(): ReactNode {
  const isRecorded = useDebug(({ phase }) => phase === 'recorded');
  const phase = useMachine((machine) => machine.phase);
  return (
    <EmptyState
      icon={Bug}
      title="Debug forwards and backwards"
      action={
        <div className="debug-start">
          <Button
            variant="primary"
            icon={Bug}
            disabled={phase === 'building'}
            onClick={() => runCommand('debug.start')}
          >
            Start Debugging
          </Button>
          {isRecorded && phase !== 'building' && (
            <Button
              icon={History}
              title="Every run is recorded, so you can step back through this one"
              onClick={() => runCommand('debug.enter')}
            >
              {phase === 'running' ? 'Pause This Run' : 'Rewind the Last Run'}
            </Button>
          )}
        </div>
      }
    >
      Set a breakpoint in the kernel or in a program, then press <kbd>{keyHint('debug.start')}</kbd>.
    </EmptyState>
  );
}

function WatchSection(): ReactNode {
  const watches = useSetup((setup) => setup.watches);
  const replace = (old: string, next: string): void =>
    setWatches(watches.map((each) => (each === old ? next : each)));
  return (
    <Section
      title="Watch"
      actions={<IconButton icon={Plus} label="Add Watch" onClick={() => runCommand('debug.addWatch')} />}
    >
      <Values
        label="Watches"
        of={watches}
        empty={null}
        onRemove={(old) => replace(old, '')}
        onEdit={(old) => askForWatch((next) => replace(old, next), old)}
      />
    </Section>
  );
}

function GlobalsSection(): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const toggle = (
    <IconButton
      icon={Globe}
      label="Globals of All Files"
      aria-pressed={showsAll}
      onClick={() => setShowsAll(!showsAll)}
    />
  );
  return (
    <Section title="Globals" defaultOpen={false} actions={toggle}>
      <Values label="Globals" of={showsAll ? 'allGlobals' : 'fileGlobals'} empty="This file defines none." />
    </Section>
  );
}

export function DebugView(): ReactNode {
  const active = useDebug(isActive);
  const removeAll = (
    <IconButton
      icon={Trash2}
      label="Remove All Breakpoints"
      onClick={() => runCommand('debug.removeBreakpoints')}
    />
  );
  return (
    <div className="fill debug-view">
      {active && <Controls />}
      {active && <StopNote />}
      <div className="scroll">
        {!active && <Invitation />}
        {active && (
          <>
            <Section title="Variables">
              <Values label="Variables" of="locals" empty="This frame has none." />
            </Section>
            <GlobalsSection />
          </>
        )}
        <WatchSection />
        {active && (
          <>
            <Section title="Call Stack">
              <CallStack />
            </Section>
            <Section title="Threads">
              <Threads />
            </Section>
          </>
        )}
        <Section title="Breakpoints" actions={removeAll}>
          <Breakpoints />
        </Section>
        {active && (
          <p className="debug-links">
            {machineViews.map((view) => (
              <button key={view} type="button" className="link" onClick={() => showMachineView(view)}>
                {view}
              </button>
            ))}
          </p>
        )}
      </div>
    </div>
  );
}
