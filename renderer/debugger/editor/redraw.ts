import { StateEffect, type Transaction } from '@codemirror/state';
import { ViewPlugin } from '@codemirror/view';
import { useDebug } from '../debug-state';
import { useSetup } from '../setup';

const redraw = StateEffect.define();

export const asksRedraw = ({ effects }: Transaction): boolean => effects.some((effect) => effect.is(redraw));

/** Tells the file in front when the debugger's state has changed, and when it has just come to the front. */
export const redrawing = ViewPlugin.define((view) => {
  let isInFront = true;
  // Later, because the change may come from within an update of the editor.
  const ask = (): void => queueMicrotask(() => isInFront && view.dispatch({ effects: redraw.of(null) }));
  const subscriptions = [useDebug.subscribe(ask), useSetup.subscribe(ask)];
  ask();
  return {
    destroy() {
      isInFront = false;
      subscriptions.forEach((unsubscribe) => unsubscribe());
    },
  };
});
