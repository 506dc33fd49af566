// One icon for each kind of symbol, in every list.
import {
  Box,
  Braces,
  CaseLower,
  Diamond,
  FileCode,
  Hash,
  List,
  SquareFunction,
  Tag,
  Type,
  Variable,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Completion } from '../../main/protocol/language';

export type Kind = Completion['kind'];

export const kindIcons: Record<Kind, LucideIcon> = {
  function: SquareFunction,
  variable: Variable,
  parameter: Variable,
  macro: Hash,
  struct: Braces,
  union: Braces,
  enum: List,
  enumerator: Diamond,
  typedef: Type,
  member: Box,
  label: Tag,
  keyword: CaseLower,
  header: FileCode,
};

export function KindIcon({ kind }: { kind: Kind }): ReactNode {
  const Icon = kindIcons[kind];
  return <Icon size={14} className="kind-icon" data-kind={kind} />;
}
