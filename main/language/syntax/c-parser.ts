// The one way to tree-sitter's C grammar. Import it lazily: it carries both WebAssembly modules.
import grammarUrl from 'tree-sitter-c/tree-sitter-c.wasm?url&inline';
import { Language, Parser, type Node, type Tree } from 'web-tree-sitter';
import runtimeUrl from 'web-tree-sitter/web-tree-sitter.wasm?url&inline';

export type { Node as SyntaxNode };

/** Parses C and hands the root to `read`. Nodes are freed when it returns; offsets index the string. */
export type ParseC = <T>(text: string, read: (root: Node) => T) => T;

/** Real sources take milliseconds. Text that is not C can take minutes, and is read as if it were empty. */
const maxParseMs = 5000;

const bytesOf = (dataUrl: string): Uint8Array<ArrayBuffer> =>
  Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');

async function load(): Promise<ParseC> {
  await Parser.init({ wasmBinary: bytesOf(runtimeUrl) });
  const parser = new Parser().setLanguage(await Language.load(bytesOf(grammarUrl)));
  const parseNothing = (): Tree => {
    parser.reset();
    const tree = parser.parse('');
    if (!tree) throw new Error('tree-sitter gave no tree');
    return tree;
  };
  return (text, read) => {
    const deadline = performance.now() + maxParseMs;
    const tree =
      parser.parse(text, null, { progressCallback: () => performance.now() > deadline }) ?? parseNothing();
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}

let loading: Promise<ParseC> | undefined;

export function loadCParser(): Promise<ParseC> {
  return (loading ??= load());
}
