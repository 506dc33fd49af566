// Just enough of an assembler for tests. It reads the instruction table, which disassemble.test.ts holds against clang.
import { Cp0Register, registerNames } from '../../../emulator';
import { instructions } from '../../../emulator/cpu/instructions';

const rows = new Map(instructions.map((row) => [row.name, row]));

function expand(line) {
  const [, name, first, second] = /^(\S+)\s*([^,]*)(?:,\s*(.*))?$/.exec(line);
  if (name === 'nop') return ['.word 0'];
  if (name === 'b') return [`beq zero, zero, ${first}`];
  if (name === 'move') return [`addu ${first}, ${second}, zero`];
  return name === 'li' ? [`lui ${first}, %${second}`, `ori ${first}, ${first}, ${second}`] : [line];
}

/**
 * Statements end at a newline or `;`. Values are sums of numbers and labels, and `%` takes the upper half.
 * `li` is always two words. `.org ADDRESS` pads with zeros, and `.word VALUE` gives any word.
 */
export function assemble(source, origin = 0x80000000) {
  const labels = {};
  const placed = [];
  let pc = origin;
  for (const text of source.split(/[\n;]/)) {
    const names = text.split(':').map((part) => part.trim());
    const line = names.pop();
    for (const name of names) labels[name] = pc;
    if (line.startsWith('.org')) pc = Number(line.slice(4));
    else for (const part of line ? expand(line) : []) placed.push({ line: part, pc: (pc += 4) - 4 });
  }
  const value = (text) => {
    if (text.startsWith('%')) return value(text.slice(1)) >>> 16;
    const terms = text.match(/-?\w+/g).map((term) => {
      const name = term.replace('-', '');
      return (labels[name] ?? Number(name)) * (term === name ? 1 : -1);
    });
    if (terms.some(Number.isNaN)) throw new Error(`Cannot read ${text}`);
    return terms.reduce((sum, term) => sum + term);
  };
  const register = (text) => {
    if (!registerNames.includes(text)) throw new Error(`No register ${text}`);
    return registerNames.indexOf(text);
  };
  const encoders = {
    rs: (text) => register(text) << 21,
    rt: (text) => register(text) << 16,
    rd: (text) => register(text) << 11,
    cp0: (text) => (Cp0Register[text] ?? Number(text)) << 11,
    shift: (text) => value(text) << 6,
    operation: (text) => value(text) << 16,
    number: (text) => value(text) << 16,
    function: value,
    signed: (text) => value(text) & 0xffff,
    unsigned: (text) => value(text) & 0xffff,
    relative: (text, at) => ((value(text) - at - 4) >> 2) & 0xffff,
    absolute: (text) => (value(text) >>> 2) & 0x3ffffff,
  };
  const words = new Array((pc - origin) / 4).fill(0);
  for (const { line, pc: at } of placed) {
    const [name, ...operands] = line.split(/[\s,()]+/);
    const row = rows.get(name);
    if (!row && name !== '.word') throw new Error(`No instruction ${name}`);
    const fields = (row?.operands.match(/\w+/g) ?? []).map((kind, index) =>
      encoders[kind](operands[index], at),
    );
    words[(at - origin) / 4] =
      fields.reduce((word, bits) => word | bits, row?.encoding ?? value(operands[0])) >>> 0;
  }
  return { words, labels };
}

export function bytesOf(words) {
  const bytes = Buffer.alloc(words.length * 4);
  words.forEach((word, index) => bytes.writeUInt32BE(word >>> 0, index * 4));
  return bytes;
}
