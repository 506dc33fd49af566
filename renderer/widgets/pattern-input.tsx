import { CaseSensitive, Regex, WholeWord } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { SearchQuery } from '../../main/protocol/files';
import { IconButton } from './button';

export type Pattern = Omit<SearchQuery, 'files'>;

interface PatternInputProps extends Omit<ComponentProps<'input'>, 'pattern' | 'onChange'> {
  label: string;
  pattern: Pattern;
  onChange(pattern: Pattern): void;
}

const switches = [
  { key: 'matchCase', icon: CaseSensitive, label: 'Match Case' },
  { key: 'wholeWord', icon: WholeWord, label: 'Match Whole Word' },
  { key: 'regex', icon: Regex, label: 'Use Regular Expression' },
] as const;

/** A search box with its three switches. */
export function PatternInput({ label, pattern, onChange, ...rest }: PatternInputProps): ReactNode {
  return (
    <div className="pattern-input">
      <input
        className="input"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        value={pattern.text}
        onChange={(event) => onChange({ ...pattern, text: event.target.value })}
        {...rest}
      />
      <div>
        {switches.map(({ key, ...button }) => (
          <IconButton
            key={key}
            {...button}
            aria-pressed={pattern[key]}
            onClick={() => onChange({ ...pattern, [key]: !pattern[key] })}
          />
        ))}
      </div>
    </div>
  );
}
