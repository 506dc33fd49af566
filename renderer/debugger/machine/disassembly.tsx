import { Fragment, useEffect, useRef, type ReactNode } from 'react';
import { baseName, call, SourceLink } from '../../api';
import { builtLines, currentLine } from '../built-text';
import { useStopped } from '../use-stopped';
import { digits } from './machine-state';

export function Disassembly(): ReactNode {
  const { result, error } = useStopped((focus) => call('debugger.disassembly', focus));
  const currentRow = useRef<HTMLTableRowElement>(null);
  useEffect(() => void currentRow.current?.scrollIntoView({ block: 'center', inline: 'start' }), [result]);
  if (!result?.rows.length)
    return <p className="debug-hint muted">{error ?? (result && 'There is no memory at this address.')}</p>;

  const files = new Set(result.rows.flatMap(({ source }) => source?.file ?? []));
  const texts = new Map([...files].map((file) => [file, builtLines(file)]));
  return (
    <table className="table machine-table mono">
      <tbody>
        {result.rows.map(({ address, word, mnemonic, operands, label, source }) => (
          <Fragment key={address}>
            {source && (
              <tr className="source-row">
                <td colSpan={4}>
                  <SourceLink file={source.file} line={currentLine(source.file, source.line)}>
                    {baseName(source.file)}:{source.line}
                  </SourceLink>{' '}
                  {texts.get(source.file)?.[source.line - 1]?.trim()}
                </td>
              </tr>
            )}
            <tr
              ref={address === result.current ? currentRow : undefined}
              aria-current={address === result.current || undefined}
            >
              <td className="muted" title={label}>
                {digits(address, 8)}
              </td>
              <td className="muted">{digits(word, 8)}</td>
              <td className="value-name">{mnemonic}</td>
              <td className="wide">{operands}</td>
            </tr>
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}
