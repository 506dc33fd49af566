import type { SymbolKind } from '../../protocol/language';
import type { Span } from './masking';

/**
 * A type without its pointers, arrays and parameters: all that is needed to find a member.
 * A function's is that of its result.
 */
export type BaseType = { tag: string } | { typedef: string } | { members: Declaration[] };

/** `from` and `to` span the text to show: for a function, all but its body. */
export interface Declaration extends Span {
  name: string;
  kind: SymbolKind;
  path: string;
  nameFrom: number;
  /** Where the whole of it ends, body included. */
  end: number;
  /** False for a prototype and for an `extern` variable. */
  isDefinition: boolean;
  /** True for a function or variable that other files can link to. */
  isExported: boolean;
  /** Where a local name can be used. */
  scope?: Span;
  type?: BaseType;
  /** Of a struct or a union. */
  members?: Declaration[];
  /** For a member: `struct thread`. */
  owner?: string;
  /** Of a macro: where its replacement text starts. */
  bodyFrom?: number;
  /** Of what a macro call declares: its text, which is in no file. The spans are those of the call. */
  expansion?: string;
}

export const isTag = ({ kind }: Declaration): boolean =>
  kind === 'struct' || kind === 'union' || kind === 'enum';

/** A private definition, which the caller refines. */
export function declare(
  path: string,
  name: string,
  kind: SymbolKind,
  nameFrom: number,
  span: Span,
): Declaration {
  const { from, to } = span;
  return { name, kind, path, nameFrom, from, to, end: to, isDefinition: true, isExported: false };
}
