import { useState, type ComponentProps, type ReactNode } from 'react';
import { TreeList } from '../api';

type ListProps = Omit<ComponentProps<typeof TreeList>, 'selected' | 'onSelect'> & {
  /** Shown in place of no rows. */
  empty: ReactNode;
  /** Hears the Delete key. */
  onDelete?(id: string): void;
};

/** The rows of one section of the Debug view. */
export function List({ empty, onDelete, ...props }: ListProps): ReactNode {
  const [selected, setSelected] = useState<string>();
  if (props.rows.length === 0) return empty && <p className="debug-hint muted">{empty}</p>;
  return (
    <TreeList
      {...props}
      className="debug-list"
      selected={selected}
      onSelect={setSelected}
      onKeyDown={({ key }) => key === 'Delete' && selected !== undefined && onDelete?.(selected)}
    />
  );
}
