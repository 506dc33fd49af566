import {
  ArrowDownToDot,
  ArrowUpFromDot,
  Bug,
  ChevronsLeft,
  ChevronsRight,
  Pause,
  RedoDot,
  RotateCcw,
  Square,
  StepBack,
  StepForward,
  UndoDot,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton, moveFocusByKey, runCommand, withKeyHint } from '../api';
import { moveTitles } from './commands';
import { isActive, useDebug } from './debug-state';

type MoveName = keyof typeof moveTitles;

const forward: [MoveName, LucideIcon][] = [
  ['continue', StepForward],
  ['over', RedoDot],
  ['into', ArrowDownToDot],
  ['out', ArrowUpFromDot],
  ['instruction', ChevronsRight],
];
const backward: [MoveName, LucideIcon][] = [
  ['reverse', StepBack],
  ['backOver', UndoDot],
  ['backInto', ArrowDownToDot],
  ['backOut', ArrowUpFromDot],
  ['backInstruction', ChevronsLeft],
];

/** It stays focusable while it can do nothing, so that a step does not take the keyboard away. */
function Control({
  id,
  label,
  icon,
  isOff,
  className,
}: {
  id: string;
  label: string;
  icon: LucideIcon;
  isOff?: boolean;
  className?: string;
}): ReactNode {
  return (
    <IconButton
      {...{ icon, label, className }}
      title={withKeyHint(label, id)}
      aria-disabled={isOff}
      onClick={() => runCommand(id)}
    />
  );
}

export function Controls(): ReactNode {
  const isMoving = useDebug(({ shown }) => shown === null);
  const buttons = (moves: typeof forward, className: string): ReactNode =>
    moves.map(([move, icon]) => (
      <Control
        key={move}
        id={`debug.${move}`}
        label={moveTitles[move]}
        isOff={isMoving}
        {...{ icon, className }}
      />
    ));
  return (
    <div
      role="toolbar"
      className="debug-controls"
      aria-label="Debug controls"
      onKeyDown={(event) => moveFocusByKey(event, 'button', 'horizontal')}
    >
      <span className="muted" aria-hidden>
        Forward
      </span>
      {buttons(forward, 'forward')}
      <span className="muted" aria-hidden>
        Back
      </span>
      {buttons(backward, 'backward')}
    </div>
  );
}

export function HeaderActions(): ReactNode {
  if (!useDebug(isActive)) return null;
  return (
    <>
      <Control id="debug.restart" label="Restart Debugging" icon={RotateCcw} />
      <Control id="debug.stop" label="Stop Debugging" icon={Square} />
    </>
  );
}

/** Debug, and once that is under way, Pause or Continue. */
export function DebugButton(): ReactNode {
  const [text, id, icon, title] =
    toolbarChoices[useDebug((state) => (state.shown ? 'stopped' : isActive(state) ? 'moving' : 'idle'))];
  return (
    <Button
      variant="ghost"
      className="debug-button"
      icon={icon}
      title={withKeyHint(title, id)}
      onClick={() => runCommand(id)}
    >
      {text}
    </Button>
  );
}

const toolbarChoices = {
  idle: ['Debug', 'debug.start', Bug, 'Save, build and boot, and stop at breakpoints'],
  moving: ['Pause', 'debug.pause', Pause, 'Stop the machine where it is'],
  stopped: ['Resume', 'debug.continue', StepForward, 'Run on to the next breakpoint'],
} as const;
