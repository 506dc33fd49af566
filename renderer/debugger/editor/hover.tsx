import { Prec, type Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import { call } from '../../api';
import { embed } from '../../language/embed';
import { isStopped, useDebug } from '../debug-state';
import { expressionAt } from '../expressions';
import { Values } from '../values';

/** While the machine is stopped, the value of what the mouse is on, in the frame in focus. */
export const valueHover: Extension = Prec.high(
  hoverTooltip(
    async ({ state }, offset) => {
      const line = state.doc.lineAt(offset);
      const span = isStopped() ? expressionAt(line.text, offset - line.from) : undefined;
      if (!span) return null;
      const question = { focus: useDebug.getState().focus, of: [span.text], expanded: [span.text] };
      const rows = await call('debugger.values', question).catch(() => null);
      if (!rows || rows[0].failed) return null;
      const card = (
        <div className="value-hover">
          <Values label="Value" of={question.of} initial={rows} empty={null} />
        </div>
      );
      return { pos: line.from + span.from, end: line.from + span.to, above: true, create: () => embed(card) };
    },
    { hideOnChange: true, hideOn: () => !isStopped() },
  ),
);
