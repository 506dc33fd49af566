import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locateTree } from '../../toolchain';
import { planKernel } from '../../toolchain/plan/kernel';
import { Snapshot } from '../../toolchain/tree/snapshot';
import { scratchFolder, writeFiles } from '../support/folders';
import { boot, classic, kernelMain, makeTree, modern, problems } from './trees';

const { folder } = makeTree(classic);

function plan(text) {
  const snapshot = new Snapshot(folder);
  snapshot.overlay([{ path: 'kern/conf/conf.kern', text }]);
  return planKernel(snapshot, '1.11', 'ASST0');
}

test('options choose files and headers', () => {
  const { units, made } = plan(
    'defoption on\ndefoption off\noptfile on a.c\noptfile off b.c\noptofffile off c.c\nfile a.c\noptions on',
  );
  expect(units.map(({ source }) => source).slice(0, -1)).toEqual(['kern/a.c', 'kern/c.c']);
  const texts = made.map(([, { text }]) => text).join('');
  expect(texts).toContain('#define OPT_ON 1');
  expect(texts).toContain('#define OPT_OFF 0');
});

test.each([
  ['\nuserprog/new.c', /conf.kern:2: .*Write "file userprog\/new.c"/],
  ['options absent', /conf.kern:1: .*defoption absent/],
  ['file a.c // comment', /A comment starts with #/],
  ['include conf/conf.kern', /32 includes deep/],
  ['include conf/Conf.kern', /spelled kern\/conf\/conf.kern/],
  ['device lser0', /no device "lser0"/],
])('%j is explained', (text, message) => expect(problems(plan(text))[0]).toMatch(message));

test('any config gives a plan or a diagnostic', () => {
  const keyword = fc.constantFrom(
    ...'file optfile optofffile defoption options defdevice defattach pseudoattach device include machine'.split(
      ' ',
    ),
  );
  const word = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.constantFrom(...'a b a0 a* b* b1 at mips ../.. constructor conf/ASST0 #'.split(' ')),
    },
    fc.constantFrom('\0', 'é', '*', '/', '\\', '=======', '__proto__', '9'.repeat(30)),
  );
  const line = fc.oneof(
    fc.tuple(keyword, fc.array(word, { maxLength: 3 })).map((parts) => parts.flat().join(' ')),
    {
      weight: 3,
      arbitrary: fc.constantFrom('defattach a* b* x.c', 'device b0', 'device a* at b*', 'pseudoattach b*'),
    },
  );
  const property = fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
    const { diagnostics } = plan(['defdevice a a.c', 'defdevice b b.c', ...lines].join('\n'));
    for (const { file, line } of diagnostics) expect(`${file}:${line}`).toMatch(/^kern\/conf\/\S+:[1-9]/);
  });
  fc.assert(property, { seed: 161, numRuns: Number(process.env.IDE161_FUZZ ?? 500) });
});

test('devices are probed at boot until an attachment finds no more', async () => {
  const drivers = `#include "autoconf.h"
static int found;
void kprintf(const char *format, int unit) { say(unit ? "1" : "0"); if (*format == 'p') say(format); }
const char *strerror(int code) { return ""; }
struct port_softc *attach_port_to_bus(int unit, struct bus_softc *bus) { return unit < 2 ? (void *)&found : 0; }
int config_port(struct port_softc *port, int unit) { found++; return 0; }`;
  const tree = makeTree({
    ...classic,
    'kern/include/types.h': '',
    'kern/conf/conf.kern': `${classic['kern/conf/conf.kern']}defdevice bus main/main.c\ndefdevice port main/main.c
defattach port* bus* main/main.c\ndevice bus0\ndevice port* at bus*`,
    'kern/main/main.c': kernelMain('autoconf_bus(0, 0); say(found == 2 ? " two" : " wrong");', drivers),
  });
  expect(await boot(await tree.build())).toMatch(/^0port%d at bus%d.1port%d at bus%d. two$/);
});

test('the config follows how far the course has got', async () => {
  const config = (...options) =>
    `arch mips\ninclude conf/conf.kern\n${options.map((name) => `options ${name}\n`).join('')}`;
  const tree = makeTree({
    ...classic,
    'kern/conf/conf.kern': 'defoption dumbvm\ndefoption synchprobs\nfile main/main.c\noptofffile dumbvm vm.c',
    'kern/conf/ASST0': config('dumbvm'),
    'kern/conf/ASST1': config('dumbvm', 'synchprobs'),
    'kern/conf/ASST2': config('dumbvm'),
    'kern/conf/ASST3': config(),
    'kern/conf/ASST10': config(),
  });
  const chosen = async (changes) => (tree.write(changes), (await tree.builder.describe()).defaultConfig);
  expect((await tree.builder.describe()).configs).toEqual(['ASST0', 'ASST1', 'ASST2', 'ASST3', 'ASST10']);
  expect(await chosen({})).toBe('ASST0');
  expect(await chosen({ 'kern/main/main.c': 'void lock_acquire(int held) { while (held); }' })).toBe('ASST1');
  expect(
    await chosen({ 'kern/main/main.c': 'enum { SYS_fork }; void f(int n) { switch (n) case SYS_fork:; }' }),
  ).toBe('ASST2');
  expect(await chosen({ 'kern/vm.c': 'void vm_fault(void) { TLB_Random(0, 0); }' })).toBe('ASST3');
  const fallen = await tree.build();
  expect([fallen.ok, fallen.config]).toEqual([true, 'ASST2']);
  expect(problems(fallen)[0]).toMatch(
    /vm.c:1: warning: ASST2 was chosen because ASST3 does not build: 'TLB_Random'/,
  );
  await expect(tree.build([], { config: 'ASST9' })).rejects.toThrow(/no config "ASST9". Choose from ASST0, /);
});

test('where each assignment has an option, the latest that the code uses counts', async () => {
  const head = 'include conf/conf.kern\noptions dumbvm\n';
  const tree = makeTree({
    ...modern('user', '1.99.05'),
    'kern/conf/DUMBVM': undefined,
    'kern/conf/conf.kern': 'defoption dumbvm\ndefoption A2\ndefoption A3\nfile main/main.c\nfile more.c',
    'kern/conf/ASST0': head,
    'kern/conf/ASST2': `${head}options A2`,
    'kern/conf/ASST3': `${head}options A2\noptions A3`,
    'kern/main/main.c': 'int given = SYS_write;',
    'kern/more.c': '#if OPT_A2 || OPT_A3\n#endif',
  });
  expect((await tree.builder.describe()).defaultConfig).toBe('ASST0');
  tree.write({ 'kern/main/main.c': '#if OPT_A2\n#endif' });
  expect((await tree.builder.describe()).defaultConfig).toBe('ASST2');
});

test('an optimised twin is never the choice', async () => {
  const config = 'include conf/conf.kern\noptions dumbvm\n';
  const tree = makeTree({
    ...modern(),
    'kern/conf/conf.kern': 'defoption dumbvm\nfile main/main.c',
    'kern/conf/DUMBVM': config,
    'kern/conf/DUMBVM-OPT': config,
    'kern/main/main.c': 'int own = SYS_fork;',
  });
  expect((await tree.builder.describe()).defaultConfig).toBe('DUMBVM');
});

test('a tree is found a level or two down, and its family told from its files', () => {
  for (const [family, files] of [
    ['1.11', classic],
    ['1.99', modern('user', '1.99.05')],
    ['2.0', modern()],
  ]) {
    const outer = scratchFolder();
    const root = writeFiles(join(outer, 'course', 'src'), files);
    expect(locateTree(outer)).toEqual({ root, family });
  }
});

test('a folder that is not one tree is refused with the next step', () => {
  expect(() => locateTree(writeFiles(scratchFolder(), { 'notes.txt': '' }))).toThrow(
    /not an OS\/161 source tree/,
  );
  expect(() => locateTree(join(folder, 'testbin'))).toThrow(/lies inside one/);
  const two = writeFiles(scratchFolder(), { 'a/kern/conf/conf.kern': '', 'b/kern/conf/conf.kern': '' });
  expect(() => locateTree(two)).toThrow(/several OS\/161 trees \(a, b\)/);
});
