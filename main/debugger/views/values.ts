import { typeName } from '../../../toolchain/debuginfo';
import { UserError } from '../../errors';
import { childrenOf, formatValue, hasChildren, type Frame, type NamedValue, type Value } from '../../inspect';
import type { ValueRow } from '../../protocol/debugger';

const maxRows = 5000;

function rowsOf(
  row: Pick<ValueRow, 'id' | 'level' | 'name' | 'expression'>,
  value: Value,
  expanded: Set<string>,
): ValueRow[] {
  const isOpen = hasChildren(value) ? expanded.has(row.id) : undefined;
  const own = {
    ...row,
    value: formatValue(value),
    type: typeName(value.type),
    address: value.address,
    expanded: isOpen,
  };
  if (!isOpen) return [own];
  const parts = childrenOf(value).flatMap(({ name, value: part, expression }, index) =>
    rowsOf(
      { id: `${row.id}/${index}`, level: row.level + 1, name, expression: expression(row.expression) },
      part,
      expanded,
    ),
  );
  return [own, ...parts];
}

function variablesOf(frame: Frame, group: 'locals' | 'fileGlobals' | 'allGlobals'): NamedValue[] {
  if (group === 'locals') return [...frame.parameters(), ...frame.locals()];
  return frame.globals(group === 'allGlobals' ? 'all' : 'file').sort((a, b) => a.name.localeCompare(b.name));
}

/** A tree of values, flattened as far as it is unfolded. */
export function valueRows(
  frame: Frame,
  of: Parameters<typeof variablesOf>[1] | string[],
  unfolded: string[],
): ValueRow[] {
  const expanded = new Set(unfolded);
  const counts = new Map<string, number>();
  const top = (name: string): Pick<ValueRow, 'id' | 'level' | 'name' | 'expression'> => {
    // An inner block may use a name again, and so may another file.
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return { id: count > 0 ? `${name}#${count}` : name, level: 1, name, expression: name };
  };
  const watch = (expression: string): ValueRow[] => {
    const row = top(expression);
    try {
      return rowsOf(row, frame.evaluate(expression), expanded);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [{ ...row, value: error.message, type: '', failed: true }];
    }
  };
  const rows = Array.isArray(of)
    ? of.flatMap(watch)
    : variablesOf(frame, of).flatMap(({ name, value }) => rowsOf(top(name), value, expanded));
  return rows.slice(0, maxRows);
}
