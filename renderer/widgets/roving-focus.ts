import type { KeyboardEvent } from 'react';

/** The arrow keys, Home and End move among the items of a tab list or a list, which has one tab stop. */
export function moveFocusByKey(
  event: KeyboardEvent<HTMLElement>,
  selector: string,
  direction: 'horizontal' | 'vertical',
): HTMLElement | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
  const current = items.findIndex((item) => item.contains(document.activeElement));
  const [back, forward] = direction === 'horizontal' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  const targets: Record<string, number> = {
    [back]: current - 1,
    [forward]: current + 1,
    Home: 0,
    End: items.length - 1,
  };
  if (!(event.key in targets)) return undefined;
  event.preventDefault();
  const next: HTMLElement | undefined = items[targets[event.key]];
  next?.focus();
  return next;
}
