// A list of rows that may fold, with one tab stop and a tree's keys. Files, problems and search results use it.
import { ChevronDown, ChevronRight } from 'lucide-react';
import {
  useEffect,
  useId,
  useRef,
  type CSSProperties,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { attempt } from '../shell/notifications';
import { ContextMenu, type MenuEntry } from './context-menu';

export interface TreeRow {
  id: string;
  /** 1 at the top. */
  level: number;
  /** The accessible name. Typing its first letters goes to the row. */
  label: string;
  content: ReactNode;
  /** Set on the rows that fold. */
  expanded?: boolean;
  /** Folds or opens. `keep` is true for Enter and a double click, and false for Space and a click. */
  activate(keep: boolean): unknown;
  menu?(): MenuEntry[][];
  attributes?: HTMLAttributes<HTMLDivElement>;
}

interface TreeListProps extends Omit<HTMLAttributes<HTMLDivElement>, 'onSelect'> {
  label: string;
  rows: TreeRow[];
  selected: string | undefined;
  onSelect(id: string | undefined): void;
  /** For the space below the rows. */
  menu?(): MenuEntry[][];
}

const pageRows = 15;
const typingPauseMs = 700;

export function TreeList({
  label,
  rows,
  selected,
  onSelect,
  menu,
  className = '',
  onKeyDown,
  ...rest
}: TreeListProps): ReactNode {
  const prefix = useId();
  const typed = useRef({ text: '', time: 0 });
  const index = rows.findIndex((row) => row.id === selected);
  const current: TreeRow | undefined = rows[index];
  const currentId = current && `${prefix}-${index}`;
  const isListed = current !== undefined;

  useEffect(() => {
    if (isListed)
      document
        .querySelector(`[data-tree="${prefix}"] > [aria-selected=true]`)
        ?.scrollIntoView({ block: 'nearest' });
  }, [selected, isListed, prefix]);

  const goTo = (target: number): void => onSelect(rows[Math.min(Math.max(target, 0), rows.length - 1)]?.id);
  const activate = (row: TreeRow | undefined, keep: boolean): void => void attempt(() => row?.activate(keep));
  const goToTyped = ({ key, timeStamp }: KeyboardEvent): void => {
    const text =
      (timeStamp - typed.current.time < typingPauseMs ? typed.current.text : '') + key.toLowerCase();
    typed.current = { text, time: timeStamp };
    const start = Math.max(0, text.length === 1 ? index + 1 : index);
    const row = [...rows.slice(start), ...rows].find((other) => other.label.toLowerCase().startsWith(text));
    if (row) onSelect(row.id);
  };
  const openMenu = (list: HTMLElement): void => {
    const element = document.getElementById(currentId ?? '') ?? list;
    const { left, top } = element.getBoundingClientRect();
    element.dispatchEvent(
      new MouseEvent('contextmenu', {
        bubbles: true,
        cancelable: true,
        clientX: left + 40,
        clientY: top + 20,
      }),
    );
  };
  const handleKey = (event: KeyboardEvent<HTMLDivElement>): void => {
    onKeyDown?.(event);
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const parent = rows.findLastIndex((row, at) => at < index && row.level < (current?.level ?? 0));
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => goTo(index + 1),
      ArrowUp: () => goTo(index - 1),
      PageDown: () => goTo(index + pageRows),
      PageUp: () => goTo(index - pageRows),
      Home: () => goTo(0),
      End: () => goTo(Infinity),
      ArrowRight: () =>
        current?.expanded === false ? activate(current, false) : current?.expanded && goTo(index + 1),
      ArrowLeft: () => (current?.expanded ? activate(current, false) : parent >= 0 && goTo(parent)),
      Enter: () => activate(current, true),
      ' ': () => activate(current, false),
      ContextMenu: () => openMenu(event.currentTarget),
      F10: event.shiftKey ? () => openMenu(event.currentTarget) : undefined,
    };
    const action = actions[event.key] ?? (event.key.length === 1 ? () => goToTyped(event) : undefined);
    if (action) event.preventDefault();
    action?.();
  };

  return (
    <ContextMenu groups={() => (current ? current.menu?.() : menu?.()) ?? []}>
      <div
        role="tree"
        className={`tree-list ${className}`}
        aria-label={label}
        aria-activedescendant={currentId}
        tabIndex={0}
        data-tree={prefix}
        onKeyDown={handleKey}
        onFocus={(event) => !current && event.target.matches(':focus-visible') && goTo(0)}
        onMouseDown={(event) =>
          event.button === 2 && event.target === event.currentTarget && onSelect(undefined)
        }
        {...rest}
      >
        {rows.map((row, at) => (
          <div
            key={row.id}
            id={`${prefix}-${at}`}
            role="treeitem"
            className="row"
            style={{ '--depth': row.level - 1 } as CSSProperties}
            aria-label={row.label}
            aria-level={row.level}
            aria-expanded={row.expanded}
            aria-selected={row === current}
            onContextMenu={() => onSelect(row.id)}
            onClick={(event) => {
              onSelect(row.id);
              if (!(event.target as Element).closest('button')) activate(row, event.detail === 2);
            }}
            {...row.attributes}
          >
            {row.expanded !== undefined &&
              (row.expanded ? (
                <ChevronDown size={14} className="muted" />
              ) : (
                <ChevronRight size={14} className="muted" />
              ))}
            {row.content}
          </div>
        ))}
      </div>
    </ContextMenu>
  );
}
