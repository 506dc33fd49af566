// What trees expect of the gcc that they were written for, seen by running the code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot, classic, kernelMain, makeTree } from './trees';

const tree = makeTree({ ...classic, 'kern/conf/OPT': 'arch mips\ninclude conf/conf.kern\n' });

async function run(body, top, config = 'ASST0') {
  tree.write({ 'kern/main/main.c': kernelMain(body, top) });
  return boot(await tree.build([], { config }));
}

function programHeaders(file) {
  const elf = readFileSync(file);
  return Array.from({ length: elf.readUInt16BE(44) }, (_, index) => {
    const at = elf.readUInt32BE(28) + 32 * index;
    return {
      type: elf.readUInt32BE(at),
      address: elf.readUInt32BE(at + 8),
      empty: elf.readUInt32BE(at + 20) === 0,
    };
  });
}

test("executables have gcc's program headers and no others", async () => {
  const [load, registers] = [1, 0x70000000];
  const { root, kernel } = await tree.build('all');
  expect(programHeaders(join(root, 'testbin/hello'))).toMatchObject([
    { type: registers },
    { type: load, address: 0x400000 },
    { type: load, address: 0x10000000, empty: false },
  ]);
  expect(programHeaders(kernel)).toMatchObject([{ type: load, address: 0x80001000 }, { type: registers }]);
});

test('sloppy C builds in spite of -Werror', async () => {
  const top = `int shared; int shared;
implicit(n) { if (n) return; }
void (*handler)(char *) = implicit;
static char *first(int n, ...) { __builtin_va_list list; __builtin_stdarg_start(list, n); return __builtin_va_arg(list, char *); }`;
  const body = `unsigned address = "ok"; int *wrong = &address;
say(first(0, address)); later("!"); return 0;
}
static void later(const char *text) { say(text); done:`;
  expect(await run(body, top)).toBe('ok!');
});

test("a function's pretty name and an odd main are taken as gcc took them", async () => {
  tree.write({ 'testbin/hello/hello.c': 'int main(int count, char *words) { return 0; }' });
  expect(await run('say(__PRETTY_FUNCTION__);')).toBe('kmain');
  expect((await tree.build('all')).builtPrograms).toEqual(['testbin/hello']);
});

test('an assignment to a cast does what gcc 2.95 did', async () => {
  const body = `int *words;
(char *)words = "abcdef";
if (words) (char *)words += 2;
say((char *)words); say("; (char *)s = 1");`;
  expect(await run(body)).toBe('cdef; (char *)s = 1');
  const [warning] = (await tree.build()).diagnostics.filter(({ flag }) => flag === 'cast-assignment');
  expect(warning).toMatchObject({ line: 6, fixIts: [{ column: 1, endColumn: 9, text: '' }] });
});

test('optimised code still traps on null and on division by zero, and rfe returns from the trap', async () => {
  tree.write({
    'kern/conf/conf.kern': `${classic['kern/conf/conf.kern']}file vector.S\n`,
    'kern/vector.S': `	.set noreorder
	.globl vector
vector:	mfc0 $26, $13
	lui $27, 0x8007
	sw $26, 0($27)
	mfc0 $26, $14
	nop
	addiu $26, $26, 4
	jr $26
	rfe
`,
  });
  const top = `extern unsigned vector[];
volatile int zero, seven = 7, sink;
static void report(void) { char code[2] = { '0' + (REGISTER(0x80070000) >> 2 & 31) }; say(code); }
static int grows(int n) { return n + 1 > n; }`;
  const body = `int index;
for (index = 0; index < 8; index++) REGISTER(0x80000000 + 4 * index) = REGISTER(0x80000080 + 4 * index) = vector[index];
__asm volatile("mtc0 $0, $12");
*(int *)0 = 1; report();
say(seven / 2 == 3 && 14 / seven == 2 && !grows(0x7ffffff8 + seven) ? " " : "?");
REGISTER(0x80000080 + 24) = 0x08000000 | (unsigned)&&trapped >> 2 & 0x3ffffff;
if (zero) goto trapped;
sink = seven / zero; say("no trap");
trapped: report();`;
  const [storeMiss, breakpoint] = [3, 9];
  expect(await run(body, top, 'OPT')).toBe(`${storeMiss} ${breakpoint}`);
  tree.write(classic);
});

test('the fallback runtime agrees with the host on 64-bit and floating-point arithmetic', async () => {
  const view = new DataView(new ArrayBuffer(8));
  const bits = (value) => (view.setFloat64(0, value), `0x${view.getBigUint64(0).toString(16)}ULL`);
  const whole = (value) => `0x${BigInt.asUintN(64, value).toString(16)}ULL`;
  const edge = fc.constantFrom(
    0,
    -0,
    1,
    -1,
    0.1,
    Infinity,
    NaN,
    5e-324,
    1e-45,
    Number.MAX_VALUE,
    2 ** 53,
    1 + 2 ** -52,
  );
  const real = fc.oneof(
    edge,
    fc.double(),
    fc.float(),
    fc.integer().map((n) => n / 977),
  );
  const integer = fc.oneof(fc.bigInt(-(2n ** 63n) + 1n, 2n ** 63n - 1n), fc.bigInt(-99n, 99n));
  const rows = fc
    .sample(fc.tuple(real, real, integer, integer.filter(Boolean)), { seed: 161, numRuns: 600 })
    .map(([a, b, m, n]) => {
      const single = Math.fround;
      const reals = [
        a,
        b,
        a + b,
        a - b,
        a * b,
        a / b,
        single(single(a) * single(b)),
        single(single(a) + single(b)),
        Number(m),
      ];
      const [um, un] = [m, n].map((value) => BigInt.asUintN(64, value));
      const order = BigInt(Number(a < b) + 2 * Number(a <= b) + 4 * Number(a > b) + 8 * Number(a === b));
      const truncated = Math.abs(a) < 2 ** 63 ? BigInt(Math.trunc(a)) : 0n;
      return `{${[...reals.map(bits), ...[m, n, m / n, m % n, um / un, um % un, order, truncated].map(whole)]}}`;
    });
  const top = `typedef unsigned long long u64;
typedef union { u64 u; long long s; double d; } cell;
struct row { cell c[17]; };
static const struct row rows[] = {${rows
    .join(',\n')
    .replace(/0x\w+/g, '{$&}')
    .replace(/^\{(.*)\}(,?)$/gm, '{{$1}}$2')}};
static int same(double got, cell wanted) { cell c; c.d = got; return c.u == wanted.u || (got != got && wanted.d != wanted.d); }
#define CHECK(test) if (!(test)) say(#test "\\n");`;
  const body = `int index;
for (index = 0; index < sizeof rows / sizeof rows[0]; index++) {
	struct row copy = rows[index];
	cell *c = copy.c;
	double a = c[0].d, b = c[1].d;
	CHECK(same(a + b, c[2])) CHECK(same(a - b, c[3])) CHECK(same(a * b, c[4])) CHECK(same(a / b, c[5]))
	CHECK(same((float)a * (float)b, c[6])) CHECK(same((float)a + (float)b, c[7])) CHECK(same(c[9].s, c[8]))
	CHECK(c[9].s / c[10].s == c[11].s) CHECK(c[9].s % c[10].s == c[12].s)
	CHECK(c[9].u / c[10].u == c[13].u) CHECK(c[9].u % c[10].u == c[14].u)
	CHECK((a < b) + 2 * (a <= b) + 4 * (a > b) + 8 * (a == b) == c[15].s)
	CHECK(!(a > -0x1p63 && a < 0x1p63) || (long long)a == c[16].s)
}
say(index == 600 ? "all agree" : "short");`;
  expect(await run(body, top)).toBe('all agree');
});
