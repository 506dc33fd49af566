import { Eye, Pencil, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DebugState, SourceBreakpoint } from '../../main/protocol/debugger';
import { attempt, baseName, call, IconButton, keyHint, openLocation, type TreeRow } from '../api';
import { lookOf } from './breakpoint-look';
import { useDebug } from './debug-state';
import { List } from './list';
import { changeBreakpoint, editCondition, useSetup } from './setup';

type Removable = TreeRow & { remove(): unknown };

function breakpointRow(breakpoint: SourceBreakpoint, state: DebugState): Removable {
  const { file, line, enabled, condition } = breakpoint;
  const { className, title } = lookOf(breakpoint, state);
  const [place, note] = [`${baseName(file)}:${line}`, condition ? `if ${condition}` : ''];
  const remove = (): void => changeBreakpoint(file, line, null);
  const edit = (): Promise<void> => editCondition(file, line);
  const toggle = {
    label: enabled ? 'Turn Off Breakpoint' : 'Turn On Breakpoint',
    run: () => changeBreakpoint(file, line, { enabled: !enabled }),
  };
  return {
    id: `${file}:${line}`,
    level: 1,
    label: `${place} ${note}`.trim() + (enabled ? '' : ', turned off'),
    remove,
    activate: (keep) => openLocation({ file, line }, { focus: keep, preview: !keep }),
    menu: () => [
      [toggle, { label: 'Edit Condition…', run: edit }, { label: 'Remove Breakpoint', run: remove }],
    ],
    attributes: { title: `${file}\n${title}` },
    content: (
      <>
        <button
          type="button"
          className={className}
          tabIndex={-1}
          aria-label={toggle.label}
          title={toggle.label}
          onClick={toggle.run}
        />
        <span className="truncate">{place}</span>{' '}
        <span className="value-text mono muted truncate">{note}</span>
        <IconButton icon={Pencil} label="Edit Condition" tabIndex={-1} onClick={() => attempt(edit)} />
        <IconButton icon={X} label="Remove Breakpoint" tabIndex={-1} onClick={remove} />
      </>
    ),
  };
}

function watchpointRow({ id, expression, kind }: DebugState['watchpoints'][0]): Removable {
  const remove = (): Promise<void> => attempt(() => call('debugger.removeWatchpoint', { id }));
  return {
    id: String(id),
    level: 1,
    label: `${expression} on ${kind}`,
    remove,
    activate: () => undefined,
    menu: () => [[{ label: 'Remove Watchpoint', run: remove }]],
    content: (
      <>
        <Eye size={13} className="text-error" />
        <span className="mono truncate">{expression}</span>{' '}
        <span className="value-text muted">on {kind}</span>
        <IconButton icon={X} label="Remove Watchpoint" tabIndex={-1} onClick={remove} />
      </>
    ),
  };
}

export function Breakpoints(): ReactNode {
  const state = useDebug();
  const breakpoints = useSetup((setup) => setup.breakpoints);
  const rows = [
    ...breakpoints.map((each) => breakpointRow(each, state)),
    ...state.watchpoints.map(watchpointRow),
  ];
  return (
    <List
      label="Breakpoints"
      rows={rows}
      empty={`Click left of a line number, or press ${keyHint('debug.toggleBreakpoint')}.`}
      onDelete={(id) => rows.find((row) => row.id === id)?.remove()}
    />
  );
}
