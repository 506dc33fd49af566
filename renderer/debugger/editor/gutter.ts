import { RangeSet, type Extension } from '@codemirror/state';
import { gutter, GutterMarker, type BlockInfo, type EditorView } from '@codemirror/view';
import { attempt } from '../../api';
import { lookOf } from '../breakpoint-look';
import { useDebug } from '../debug-state';
import { editCondition, toggleBreakpoint, useSetup } from '../setup';

class Dot extends GutterMarker {
  constructor(private readonly look: ReturnType<typeof lookOf>) {
    super();
  }

  override eq({ look }: Dot): boolean {
    return look.className === this.look.className && look.title === this.look.title;
  }

  override toDOM(): Node {
    return Object.assign(document.createElement('span'), this.look);
  }
}

/** A click sets or clears a breakpoint, and a right click asks for its condition. */
export function breakpointGutter(path: string): Extension {
  const lineOf = (view: EditorView, { from }: BlockInfo): number => view.state.doc.lineAt(from).number;
  return gutter({
    class: 'breakpoint-gutter',
    renderEmptyElements: true,
    markers({ state: { doc } }) {
      const own = useSetup
        .getState()
        .breakpoints.filter(({ file, line }) => file === path && line <= doc.lines);
      return RangeSet.of(
        own.map((each) => new Dot(lookOf(each, useDebug.getState())).range(doc.line(each.line).from)),
      );
    },
    domEventHandlers: {
      click(view, block) {
        toggleBreakpoint(path, lineOf(view, block));
        return true;
      },
      contextmenu(view, block, event) {
        event.stopPropagation();
        void attempt(() => editCondition(path, lineOf(view, block)));
        return true;
      },
    },
  });
}
