// Shows what the config leaves out: arms of #if, and whole files.
import { StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, type DecorationSet } from '@codemirror/view';
import { EyeOff, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { LineRange } from '../../main/protocol/language';
import { notify, openLocation, useActiveFile } from '../api';
import { useChecks } from './checking';

const inactiveLine = Decoration.line({ class: 'code-inactive' });
const setInactive = StateEffect.define<LineRange[]>();

function decorate(doc: Text, ranges: LineRange[]): DecorationSet {
  const lines = ranges.flatMap(({ line, endLine }) =>
    Array.from({ length: endLine - line + 1 }, (_, at) => line + at),
  );
  return Decoration.set(lines.map((line) => inactiveLine.range(doc.line(line).from)));
}

const inactiveLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lines, { effects, changes, newDoc }) {
    const ranges = effects.find((effect) => effect.is(setInactive));
    return ranges ? decorate(newDoc, ranges.value) : lines.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function dimming(path: string): Extension {
  const follower = ViewPlugin.define((view) => {
    let isInFront = true;
    const apply = (): void =>
      queueMicrotask(() => {
        const check = useChecks.getState()[path];
        if (!isInFront || check?.text !== view.state.doc.toString()) return;
        view.dispatch({ effects: setInactive.of('result' in check ? check.result.inactive : []) });
      });
    const stop = useChecks.subscribe((now, before) => now[path] !== before[path] && apply());
    apply();
    return {
      destroy() {
        isInFront = false;
        stop();
      },
    };
  });
  return [inactiveLines, follower];
}

/** Says why the file in front gets no errors, or why its code is not in the kernel. */
export function CheckStatus(): ReactNode {
  const path = useActiveFile();
  const check = useChecks((checks) => checks[path ?? '']);
  if (!check) return null;
  if ('failure' in check) {
    return (
      <button
        className="status-item"
        title={check.failure}
        onClick={() => notify({ tone: 'warning', message: check.failure })}
      >
        <TriangleAlert size={13} className="text-warning" /> Not checked
      </button>
    );
  }
  const { isLeftOut, config } = check.result;
  return (
    isLeftOut && (
      <button
        className="status-item text-warning"
        title={`${config} does not compile this file. A kernel source needs a line in kern/conf/conf.kern, and any option named there.`}
        onClick={() => openLocation({ file: 'kern/conf/conf.kern' })}
      >
        <EyeOff size={13} /> Not built in {config}
      </button>
    )
  );
}
