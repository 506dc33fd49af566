// Marks the line of the frame in focus, and writes the values of its variables after it.
import { StateEffect, StateField, type Extension, type Line, type Text } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';
import type { ValueRow } from '../../../main/protocol/debugger';
import { call } from '../../api';
import { currentLine } from '../built-text';
import { useDebug } from '../debug-state';
import { chainsIn, stringFirst } from '../expressions';
import { asksRedraw } from './redraw';

const maxValues = 4;
const maxValueLength = 40;

/** What the line's values were asked for, and the text to show. */
const showValues = StateEffect.define<{ question: string; text: string }>();

class InlineValues extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq({ text }: InlineValues): boolean {
    return text === this.text;
  }

  override toDOM(): HTMLElement {
    const element = Object.assign(document.createElement('span'), {
      className: 'inline-values',
      ariaHidden: 'true',
    });
    element.dataset.text = this.text;
    return element;
  }
}

function markedLine(
  path: string,
  doc: Text,
): { line: Line; className: string; question: string } | undefined {
  const { shown, frames, focus } = useDebug.getState();
  const source = frames.at(focus.frame)?.source;
  if (!shown || source?.file !== path) return undefined;
  const isTop = focus.frame === 0 && focus.thread === null;
  return {
    line: doc.line(Math.min(currentLine(path, source.line), doc.lines)),
    className: `stop-line ${isTop ? shown.reason : 'outer'}`,
    question: `${shown.id} ${focus.thread} ${focus.frame}`,
  };
}

function summary(rows: ValueRow[]): string {
  const isVariable = ({ failed, type, name }: ValueRow): boolean =>
    !failed && name !== 'NULL' && !/^[^(]*\((?!\*)/.test(type);
  const shorten = (value: string): string =>
    value.length > maxValueLength ? `${value.slice(0, maxValueLength)}…` : value;
  return rows
    .filter(isVariable)
    .slice(0, maxValues)
    .map(({ name, value }) => `${name}: ${shorten(stringFirst(value))}`)
    .join(', ');
}

export function stopLine(path: string): Extension {
  const marks = StateField.define<{ set: DecorationSet; values?: { question: string; text: string } }>({
    create: () => ({ set: Decoration.none }),
    update(old, transaction) {
      const values = transaction.effects.find((effect) => effect.is(showValues))?.value ?? old.values;
      if (values === old.values && !asksRedraw(transaction))
        return { values, set: old.set.map(transaction.changes) };
      const marked = markedLine(path, transaction.newDoc);
      if (!marked) return { set: Decoration.none };
      const ranges = [Decoration.line({ class: marked.className }).range(marked.line.from)];
      if (values?.question === marked.question && values.text) {
        ranges.push(
          Decoration.widget({ widget: new InlineValues(values.text), side: 1 }).range(marked.line.to),
        );
      }
      return { values, set: Decoration.set(ranges) };
    },
    provide: (field) => EditorView.decorations.from(field, ({ set }) => set),
  });

  const asking = EditorView.updateListener.of(({ view, state, transactions }) => {
    const marked = transactions.some(asksRedraw) ? markedLine(path, state.doc) : undefined;
    if (!marked || marked.question === state.field(marks).values?.question) return;
    const of = [...new Set(chainsIn(marked.line.text).map(({ text }) => text))].slice(0, 20);
    const show = (rows: ValueRow[] | null): void => {
      if (rows && view.state.field(marks, false))
        view.dispatch({ effects: showValues.of({ question: marked.question, text: summary(rows) }) });
    };
    call('debugger.values', { focus: useDebug.getState().focus, of, expanded: [] }).then(
      show,
      () => undefined,
    );
  });
  return [marks, asking];
}
