import type { CpuView } from '../../emulator/cpu';
import { type Memory, Register } from '../inspect';

const maxLength = 400;

/** What `panic` is about to print, read at its first instruction. It may never get as far as printing it. */
export function panicMessage(cpu: CpuView, memory: Memory): string {
  let slot = 0;
  const next = (): number =>
    slot < 4
      ? cpu.register(Register.a0 + slot++)
      : (memory.word(cpu.register(Register.sp) + 4 * slot++) ?? 0);
  const format = memory.text(next(), maxLength) ?? '';
  const message = format.replace(
    /%([-#0]*)(\d{0,2})(ll|l|z)?(.)/g,
    (whole, flags: string, width: string, size, type: string) => {
      if (type === '%') return '%';
      if (!'sciduxpo'.includes(type)) return whole;
      if (size === 'll') slot += slot % 2;
      const word = size === 'll' ? (BigInt(next()) << 32n) | BigInt(next()) : BigInt(next());
      const text = convert(type, word, size === 'll' ? 64 : 32, memory);
      return text.padStart(Number(width), flags.includes('0') ? '0' : ' ');
    },
  );
  return message
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, maxLength);
}

function convert(type: string, word: bigint, bits: number, memory: Memory): string {
  if (type === 's') return memory.text(Number(word), maxLength) ?? '(null)';
  if (type === 'c') return String.fromCharCode(Number(word & 0xffn));
  if (type === 'd' || type === 'i') return String(BigInt.asIntN(bits, word));
  return (type === 'p' ? '0x' : '') + word.toString(type === 'u' ? 10 : type === 'o' ? 8 : 16);
}
