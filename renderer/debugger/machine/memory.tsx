import { ChevronDown, ChevronUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { call, IconButton, TextField } from '../../api';
import { useStopped } from '../use-stopped';
import { digits, showMemory, useMachinePanel } from './machine-state';

const rowBytes = 16;
const pageBytes = 256;

const characterOf = (byte: number | null): string =>
  byte !== null && byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·';
const starts = (length: number, step: number): number[] =>
  Array.from({ length: length / step }, (_, index) => index * step);

function AddressForm({ address, offset }: { address: string; offset: number }): ReactNode {
  const [text, setText] = useState(address);
  const turn = (pages: number): void => useMachinePanel.setState({ offset: offset + pages * pageBytes });
  return (
    <form
      className="memory-address"
      onSubmit={(event) => {
        event.preventDefault();
        showMemory(text);
      }}
    >
      <TextField
        label="Address"
        hideLabel
        className="mono"
        placeholder="0x80000000, $sp, &variable or a pointer"
        value={text}
        onChange={setText}
      />
      <IconButton icon={ChevronUp} label="Lower Addresses" onClick={() => turn(-1)} />
      <IconButton icon={ChevronDown} label="Higher Addresses" onClick={() => turn(1)} />
    </form>
  );
}

export function Memory(): ReactNode {
  const { address: expression, offset } = useMachinePanel();
  const { result, before, error } = useStopped(
    (focus) => call('debugger.memory', { focus, expression, offset, length: pageBytes }),
    `${expression} ${offset}`,
  );
  const wordAt = (bytes: (number | null)[], start: number): string =>
    bytes
      .slice(start, start + 4)
      .map((byte) => (byte === null ? '??' : digits(byte, 2)))
      .join('');
  return (
    <>
      <AddressForm key={expression} address={expression} offset={offset} />
      {error && <p className="debug-hint text-error">{error}</p>}
      {result && (
        <table className="table machine-table mono">
          <tbody>
            {starts(pageBytes, rowBytes).map((row) => (
              <tr key={row}>
                <td className="muted">{digits((result.address + row) >>> 0, 8)}</td>
                {starts(rowBytes, 4).map((column) => {
                  const word = wordAt(result.bytes, row + column);
                  const hasChanged =
                    before?.address === result.address && wordAt(before.bytes, row + column) !== word;
                  return (
                    <td key={column}>
                      <span className={hasChanged ? 'changed' : ''}>{word}</span>
                    </td>
                  );
                })}
                <td className="wide muted">{result.bytes.slice(row, row + rowBytes).map(characterOf)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
