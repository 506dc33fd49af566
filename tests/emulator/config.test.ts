import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Machine, parseConfig, SetupError } from '../../emulator';
import { kernelOf, memoryHost, op } from './rig';

const parse = (text, overrides) => parseConfig(text, 'sys161.conf', overrides);
const boot = async (text) =>
  Machine.create({
    config: parse(text),
    kernel: kernelOf([op.wait]),
    host: memoryHost().host,
    engine: 'interpreter',
  });

it('reads slots, comments and sizes', () => {
  const config = parse(
    '# hi\r\n0\tserial # console\r\n\r\n28 random seed=0x10\r31 mainboard ramsize=1024s cpus=4\x1a',
  );
  expect(config).toMatchObject({ board: 'multiprocessor', ramBytes: 512 * 1024, cpuCount: 4, seed: 16 });
  expect(config.cards.map(({ slot, name }) => `${slot} ${name}`)).toEqual(['0 serial', '28 random']);
  expect(parse('31 oldmainboard ramsize=524288').board).toBe('uniprocessor');
});

it('lets -C win over the file, and the project’s settings over both', () => {
  const text = '28 random autoseed\n31 mainboard ramsize=1M';
  const slotOptions = ['31:ramsize=4M', '31:cpus=2', '28:seed=3'];
  expect(parse(text, { slotOptions })).toMatchObject({ ramBytes: 4 << 20, cpuCount: 2, seed: 3 });
  expect(parse(text, { slotOptions, ramBytes: 8192, cpus: 5, seed: 0 })).toMatchObject({
    ramBytes: 8192,
    cpuCount: 5,
    seed: 0,
  });
  expect(() => parse(text, { slotOptions: ['5:x'] })).toThrow('no device in slot 5');
});

it.each([
  ['0 serial', /no bus controller/],
  ['31 busctl', /sys161.conf:1: busctl: it has no RAM/],
  ['31 busctl ramsize=5000', /multiple of 4K/],
  ['31 busctl ramsize=1G', /up to 256M/],
  ['31 busctl ramsize = 1M', /no spaces around/],
  ['31 busctl ramsize=1M cpus=2', /no option "cpus=2"/],
  ['31 mainboard ramsize=1M cpus=33', /from 1 to 32/],
  ['31 mainboard ramsize=1M cores=2', /one core/],
  ['30 busctl ramsize=1M', /belongs in slot 31/],
  ['32 serial', /not a slot/],
  ['0 serial\n0 timer', /:2: slot 0 is already in use/],
  ['<<<<<<< HEAD', /merge/],
  ['4 nic hwaddr=1', /does not emulate the network card. Put a #/],
  ['4 floppy', /no such device/],
  ['2 disk\n31 busctl ramsize=1M', /needs an image/],
  ['2 disk file=a rpm=100\n31 busctl ramsize=1M', /multiple of 60/],
])('explains what is wrong with %j', async (text, message) => {
  await expect(boot(text)).rejects.toThrow(message);
});

it('boots or refuses any configuration', async () => {
  const value = fc.oneof(
    fc.constantFrom('0', '1', '60', '64K', '-1', '99999999999999999999', '0x', ''),
    fc.string(),
  );
  const name = fc.constantFrom(
    'ramsize',
    'cpus',
    'file',
    'rpm',
    'sectors',
    'size',
    'seed',
    'dir',
    '__proto__',
  );
  const option = fc.oneof(
    fc.tuple(name, value).map((pair) => pair.join('=')),
    fc.constantFrom('autoseed', 'nodoom'),
  );
  const device = fc.constantFrom(
    'serial',
    'disk file=a',
    'emufs',
    'random',
    'timer',
    'mainboard',
    'constructor',
  );
  const card = fc.tuple(fc.integer({ min: -1, max: 32 }), device, fc.array(option, { maxLength: 1 }));
  const line = fc.oneof(
    { weight: 9, arbitrary: card.map((words) => words.flat().join(' ')) },
    fc.string({ unit: 'binary' }),
  );
  let booted = 0;
  const property = fc.asyncProperty(fc.array(line, { maxLength: 4 }), async (lines) => {
    await boot([...lines, '31 mainboard ramsize=16K'].join('\n')).then(
      () => booted++,
      (error) => expect(error).toBeInstanceOf(SetupError),
    );
  });
  await fc.assert(property, { seed: 161, numRuns: 600 });
  expect(booted).toBeGreaterThan(50);
});
