import { seededPicker } from './system';

const bases = { d: 10, u: 10, o: 8, x: 16, X: 16 };
const bitsOf = { hh: 8, h: 16, '': 32, l: 32, ll: 64 };
const values = [0n, 1n, -1n, 161n, -128n, 65536n, -(2n ** 31n), 10n ** 18n + 7n, -(2n ** 63n)];

/** What the C standard asks of an integer conversion. */
function expected({ flags, width, precision, size, letter, value }) {
  const number = (letter === 'd' ? BigInt.asIntN : BigInt.asUintN)(bitsOf[size], value);
  const least = precision === '' ? 1 : Number(precision.slice(1));
  const magnitude = number < 0n ? -number : number;
  let digits = (magnitude === 0n ? '' : magnitude.toString(bases[letter])).padStart(least, '0');
  let prefix = '';
  if (letter === 'd') prefix = number < 0n ? '-' : (['+', ' '].find((sign) => flags.includes(sign)) ?? '');
  if (flags.includes('#') && bases[letter] === 16 && number !== 0n) prefix = '0x';
  if (flags.includes('#') && letter === 'o' && !digits.startsWith('0')) digits = `0${digits}`;
  if (flags.includes('0') && !flags.includes('-') && precision === '') {
    digits = digits.padStart(Number(width) - prefix.length, '0');
  }
  const text = letter === 'X' ? (prefix + digits).toUpperCase() : prefix + digits;
  return flags.includes('-') ? text.padEnd(Number(width)) : text.padStart(Number(width));
}

/** A program of random integer conversions, and the lines that it should print. */
export function printfCases(count) {
  const pick = seededPicker(161);
  const cases = Array.from({ length: count }, () => ({
    flags: [...'-0#+ '].filter(() => pick([true, false, false])).join(''),
    width: pick(['', '1', '6', '25']),
    precision: pick(['', '', '.0', '.4', '.24']),
    size: pick(Object.keys(bitsOf)),
    letter: pick(Object.keys(bases)),
    value: pick(values),
  }));
  const calls = cases.map(({ flags, width, precision, size, letter, value }) => {
    const argument = size === 'll' ? `${BigInt.asUintN(64, value)}ull` : `${BigInt.asUintN(32, value)}u`;
    return `printf("[%${flags}${width}${precision}${size}${letter}]\\n", ${argument});`;
  });
  // Some of the flags are redundant on purpose.
  const head = '#pragma clang diagnostic ignored "-Wformat"\n#include <stdio.h>';
  return {
    source: `${head}\nint main(void) {\n${calls.join('\n')}\nreturn 0;\n}\n`,
    lines: cases.map((conversion) => `[${expected(conversion)}]`),
  };
}
