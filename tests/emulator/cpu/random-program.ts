// Seeded programs that fault often, change the TLB and rewrite themselves. One body runs several times in the
// kernel and in user mode. The handler folds each exception into s7 and goes on after the instruction.
import { Random } from '../../../emulator/random';
import { assemble } from './assembler';
import { mapPage, page } from './bare-cpu';

/** Where a program reports its results: the trace device in slot 30. */
export const reportOffset = 30 * 0x10000 + 8;

const scratch = ['v0', 'v1', 'a0', 'a1', 'a2', 'a3', 't0', 't1', 't2', 't3'];
const corners = [0, 1, -1, 2, 31, 32, 0x7fffffff, 0x80000000, 0xffff, 0x8000, 0x40000000];
const words = (text) => text.split(' ');

const handler = `
  b handler; addiu s7, s7, 1
  .org 0x80000080
  handler: mfc0 k0, cause; andi k0, k0, 0x3c; beq k0, zero, interrupt; mfc0 k1, badVaddr
  beq k1, s6, finished; addu s7, s7, k1; mfc0 k1, context; xor s7, s7, k1
  sll k1, s7, 5; addu s7, s7, k1; mfc0 k0, cause; mfc0 k1, epc; addu s7, s7, k0; xor s7, s7, k1
  bgez k0, resume; addiu k1, k1, 4; addiu k1, k1, 4
  resume: jr k1; rfe
  finished: jr s6; nop
  interrupt: mfc0 k0, count; addu s7, s7, k0; andi k0, s7, 0x1ff; addiu k0, k0, 40; mtc0 k0, compare
  mtc0 zero, cause; mfc0 k1, epc; jr k1; rfe`;

function body(random, wild) {
  const below = (limit) => random.next() % limit;
  const pick = (items) => items[below(items.length)];
  const source = () => (below(12) === 0 ? 'zero' : pick(scratch));
  // The real one lets a program overwrite $zero.
  const result = () => (wild ? source() : pick(scratch));
  const chunkCount = 330;
  const access = (names) => {
    const offset = below(4) === 0 ? below(24) : 4 * below(6);
    return `${pick(words(names))} ${result()}, ${offset + 0x1000 * below(4)}(${pick(['s0', 's1', 's1', 's1'])})`;
  };
  const stackAccess = () =>
    `${pick(words('lw lw lw sw sw lb sb lh sh lwl swr'))} ${result()}, ${pick([1, 2, 4, 4, 4, 4]) * (below(12) - 2)}(${pick(['sp', 's8'])})`;
  const singles = [
    stackAccess,
    () =>
      `${pick(words('add addu sub subu and or xor nor slt sltu sllv srlv srav'))} ${result()}, ${source()}, ${source()}`,
    () =>
      `${pick(words('addi addiu slti sltiu andi ori xori'))} ${result()}, ${source()}, ${pick([below(65536), pick(corners)])}`,
    () => `${pick(words('sll srl sra'))} ${result()}, ${source()}, ${below(32)}`,
    () => `${pick(words('mult multu divu'))} ${source()}, ${source()}`,
    () => `${pick(words('mfhi mflo mthi mtlo'))} ${result()}`,
    () => access('lb lbu lh lhu lw lwl lwr ll'),
    () => access('sb sh sw swl swr sc'),
    () =>
      below(4) > 0
        ? access('lw sw')
        : pick(['syscall', '.word 0xfc000000', 'cop1 0', 'sync', `lw v0, 0(${source()})`]),
  ];
  const single = () => pick(singles)();
  const ahead = (index) => `chunk${Math.min(chunkCount, index + 1 + below(4))}`;
  const entry = () => {
    const [slot, asid] = [below(4), below(2)];
    const lo = (0x8000 + 0x1000 * below(4)) | pick([0, page.readOnly, page.writable, page.writable]);
    return mapPage(8 + slot * 2 + asid, 0x10000 + slot * 0x1000 + (asid << 6), lo);
  };
  const chunks = [
    ...Array.from({ length: 10 }, () => single),
    () => `li ${result()}, ${pick([random.next(), pick(corners)])}`,
    // The real one dies of the most negative number divided by -1, so the divisor is even.
    () => `sll at, ${source()}, 1; div ${source()}, at`,
    (index) => `${pick(['beq', 'bne'])} ${source()}, ${source()}, ${ahead(index)}; ${single()}`,
    (index) =>
      `${pick(words('blez bgtz bltz bgez bltzal bgezal'))} ${source()}, ${ahead(index)}; ${single()}`,
    (index) => `addiu at, s5, ${ahead(index)}-body; ${pick(['jr at', 'jalr ra, at'])}; ${single()}`,
    (index) =>
      `ori t8, zero, ${1 + below(5)}; loop${index}: addiu t8, t8, -1; ${single()}; bgtz t8, loop${index}; ${single()}`,
    (index) => `sh ${source()}, patch${index}-body+2(s5); ${single()}; patch${index}: addiu v0, v0, 0`,
    () =>
      Array.from({ length: 4 }, () =>
        pick([stackAccess, stackAccess, single, () => 'xori sp, sp, 16'])(),
      ).join(';'),
    () =>
      `addiu ${pick(['sp', 's8'])}, ${pick(['s0', 's1'])}, ${pick([0x40, 0x40, 0xff0, 0x1ffc, 0x2002, 0x2040])}`,
    () => `ll at, 0(s1); addiu at, at, 1; sc at, 0(s1); addu v1, v1, at`,
    () => pick([entry, entry, () => `ori at, zero, ${below(2) << 6}; mtc0 at, entryHi`])(),
    () => pick([`li at, ${pick([0x30000, 0x80000002, 0x80400000])}; jr at; ${single()}`, single()]),
  ];
  const wildChunks = [
    (index) => `b ${ahead(index)}; bne ${source()}, zero, ${ahead(index)}; ${single()}`,
    () => `mfc0 ${result()}, ${pick(words('random count entryHi status cause index'))}`,
    () => `${pick(['div v0, v1', 'break', 'tlbp', 'tlbr', 'tlbr; tlbwi'])}`,
    () => `ori at, zero, ${pick([0x8101, 0x8101, 0x8001, 0])}; mtc0 at, status`,
    () => 'ori at, zero, 0x100; mtc0 at, cause',
    (index) => pick([`j ${ahead(index)}; ${single()}`, `bltzal ra, ${ahead(index)}; ${single()}`]),
  ];
  const chunk = (index) => (wild && below(10) === 0 ? pick(wildChunks) : pick(chunks))(index);
  const lines = Array.from({ length: chunkCount }, (_, index) => `chunk${index}: ${chunk(index)}`);
  return `body: ${lines.join('\n')}; chunk${chunkCount}: jr s6; nop`;
}

/** `wild` adds interrupts, timing and oddities in which System/161 is known to differ. */
export function randomProgram(seed, { wild = false, rounds = 4 } = {}) {
  const random = new Random(seed);
  const code = [1, 2, 3].map((n) =>
    mapPage(n, 0x400000 + n * 0x1000, (n * 0x1000) | page.writable | page.global),
  );
  const data = [0, 1, 2].map((n) =>
    mapPage(8 + n * 2, 0x10000 + n * 0x1000, (0x8000 + n * 0x1000) | page.writable),
  );
  const interrupts = wild ? 0x8105 : 0;
  const report = (register) => `sw ${register}, 0(s2)`;
  return assemble(`${handler}
    start: mtc0 zero, status; ${code.join(';')}; ${data.join(';')}
    ${scratch.map((name) => `li at, ${random.next()}; addu ${name}, at, ${wild ? 'a0' : 'zero'}`).join(';')}
    li s0, 0x80008000; li s1, 0x10000; move sp, s0; move s8, s1; li s4, ${rounds}; ${wild ? 'ori at, zero, 300; mtc0 at, compare' : ''}
    round: li at, ${interrupts}; mtc0 at, status; li s5, body; li s6, inUser; jr s5; nop
    inUser: li at, ${(interrupts & ~1) | 8}; mtc0 at, status; li s5, body-0x80000000+0x400000; li s6, back; jr s5; rfe
    back: addiu s4, s4, -1; bgtz s4, round; nop
    mtc0 zero, status; li s2, ${0xbfe00000 + reportOffset}; ${[...scratch, 's7', 'ra'].map(report).join(';')}
    mfhi at; ${report('at')}; mflo at; ${report('at')}; li s1, 0x8000c000
    sum: lw at, 0(s0); sll k0, s7, 3; subu s7, k0, s7; addiu s0, s0, 4; bne s0, s1, sum; xor s7, s7, at
    ${report('s7')}; li at, 0xbfff7e08; sw zero, 0(at); halt: wait; b halt; nop
    .org ${0x80001800 + 4 * (random.next() % 400)}
    ${body(random, wild)}`);
}
