import { Cpu, File, FileCode, FileCog, FileText, Hash, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

const kinds: [RegExp, LucideIcon, string][] = [
  [/\.c$/i, FileCode, '--syntax-function'],
  [/\.h$/i, Hash, '--syntax-keyword'],
  [/\.s$/i, Cpu, '--syntax-type'],
  [/(^|\/)(gnu)?makefile[^/]*$|\.(mk|conf)$|(^|\/)conf\/[^/]+$/i, FileCog, '--syntax-number'],
  [/\.(md|txt|html)$|(^|\/)readme$/i, FileText, '--text-muted'],
];

export function FileIcon({ path }: { path: string }): ReactNode {
  const [, Icon = File, colour = '--text-muted'] = kinds.find(([pattern]) => pattern.test(path)) ?? [];
  return <Icon size={14} style={{ color: `var(${colour})` }} />;
}
