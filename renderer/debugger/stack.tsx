import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName, call, type TreeRow } from '../api';
import { currentLine } from './built-text';
import { focusFrame, focusThread, useDebug } from './debug-state';
import { List } from './list';
import { hex } from './machine/machine-state';
import { useStopped } from './use-stopped';

function Pointer({ isShown }: { isShown: boolean }): ReactNode {
  return <ArrowRight size={13} className="focus-pointer" visibility={isShown ? undefined : 'hidden'} />;
}

export function CallStack(): ReactNode {
  const { frames, focus } = useDebug();
  const rows = frames.map(({ name, source, address, trap, program }, index): TreeRow => {
    const [file, line] = source
      ? [baseName(source.file), `:${currentLine(source.file, source.line)}`]
      : [hex(address), ''];
    const crossing = trap && `${trap} in ${program ?? 'the kernel'}`;
    return {
      id: String(index),
      level: 1,
      label: [crossing, name, file + line].filter(Boolean).join(' '),
      activate: () => focusFrame(index),
      attributes: { 'aria-current': index === focus.frame || undefined, title: source?.file },
      content: (
        <>
          {crossing && <span className="stack-crossing muted truncate">{crossing} </span>}
          <Pointer isShown={index === focus.frame} />
          <span className={`stack-name mono truncate ${source ? '' : 'muted'}`}>{name}</span>{' '}
          <span className="stack-place muted">
            <span className="truncate">{file}</span>
            {line}
          </span>
        </>
      ),
    };
  });
  return <List label="Call stack" rows={rows} empty={null} />;
}

export function Threads(): ReactNode {
  const inFocus = useDebug(({ focus }) => focus.thread);
  const { result: threads, error } = useStopped(() => call('debugger.threads'));
  const rows = (threads ?? []).map(({ address, name, state, current }): TreeRow => {
    const isInFocus = inFocus === null ? current : inFocus === address;
    return {
      id: String(address),
      level: 1,
      label: `${name} ${state}`,
      activate: () => focusThread(address),
      attributes: {
        'aria-current': isInFocus || undefined,
        title: `${name} ${state}\nstruct thread at ${hex(address)}`,
      },
      content: (
        <>
          <Pointer isShown={isInFocus} />
          <span className="stack-name truncate">{name}</span>{' '}
          <span className="stack-place muted">
            <span className="truncate">{state}</span>
          </span>
        </>
      ),
    };
  });
  return (
    <List label="Threads" rows={rows} empty={error ?? (threads && 'The kernel has made no thread yet.')} />
  );
}
