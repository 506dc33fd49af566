// Parsers for option values. Commander prints what they throw after the option's name.
import { InvalidArgumentError } from 'commander';
import { parseSize } from '../../emulator/sizes';

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

const maxSeconds = 7 * 24 * 3600;

export function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= maxSeconds) return value;
  throw new InvalidArgumentError(`Give a number of seconds above 0 and up to ${maxSeconds}.`);
}

const pageBytes = 4096;

export function memorySize(text: string): number {
  const bytes = parseSize(text) ?? 0;
  if (bytes > 0 && bytes % pageBytes === 0) return bytes;
  throw new InvalidArgumentError('Give a size such as 512K or 4M that is a whole number of 4K pages.');
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
