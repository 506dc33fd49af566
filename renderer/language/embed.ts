import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** Draws React content at once into an element, for CodeMirror to measure and place. */
export function embed(content: ReactNode): { dom: HTMLElement; destroy(): void } {
  const dom = document.createElement('div');
  const root = createRoot(dom);
  flushSync(() => root.render(content));
  // CodeMirror may drop a tooltip while React is drawing, when a root cannot be unmounted.
  return { dom, destroy: () => queueMicrotask(() => root.unmount()) };
}
