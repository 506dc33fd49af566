// Against the real System/161: its own CPU cases (IDE161_SYS161_SRC), and the program itself (IDE161_SYS161).
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Machine, parseConfig } from '../../../emulator';
import { scratchFolder, writeFiles } from '../../support/folders';
import { kernelOf, memoryHost } from '../rig';
import { engines } from './bare-cpu';
import { randomProgram } from './random-program';

const { IDE161_SYS161: sys161, IDE161_SYS161_SRC: source, IDE161_SEEDS: seedCount = 40 } = process.env;

function kernelStartingAt(words, entry) {
  const kernel = kernelOf(words);
  kernel.writeUInt32BE(entry, 24);
  return kernel;
}

async function linesOf(kernel, conf, engine, traceFlags = '') {
  const { host, seen } = memoryHost({ trace: (line) => seen.notices.push(line) });
  const machine = await Machine.create({
    config: parseConfig(conf, 'conf'),
    kernel,
    host,
    engine,
    traceFlags,
  });
  expect(machine.run(1e8)).toEqual({ reason: 'power-off' });
  return seen.notices;
}

describe.skipIf(!source)("System/161's CPU cases", () => {
  const folder = join(source ?? '', 'mipseb', 'tests');
  const names = source ? readdirSync(join(folder, 'good')) : [];
  const isInstruction = (line) => /^trace: 00 (?!cpu_set_irqs)/.test(line);
  const stall = /at \w+: mflo \S+ \.\.\. -> (?=at )/;
  const cpuLines = (lines) =>
    lines.slice(
      lines.findIndex((line) => line.includes('cpus: MIPS')),
      lines.findIndex((line) => line.includes('EPC register')) + 1,
    );

  test('are all there', () => expect(names).toHaveLength(83));

  // Each expected log holds a dump of RAM, and so the very program that the GNU assembler made.
  test.each(names)('%s', async (name) => {
    const log = readFileSync(join(folder, 'good', name), 'latin1');
    const expected = log.split('\n').map((line) => line.replace(/^sys161: /, '').replace(stall, ''));
    // Random counts cycles, and so shows that we spend none on a stall.
    const cpuDump = (lines) =>
      cpuLines(lines).filter((line) => !(stall.test(log) && line.startsWith('tlb random')));
    const image = Buffer.alloc(0x1000);
    for (const [, address, bytes] of log.matchAll(/^sys161: +(\w+):((?:\w\w ){16})/gm)) {
      if (parseInt(address, 16) < image.length)
        image.write(bytes.replaceAll(' ', ''), parseInt(address, 16), 'hex');
    }
    const words = Array.from({ length: image.length / 4 }, (_, index) => image.readUInt32BE(index * 4));
    const kernel = kernelStartingAt(words, parseInt(/ at (\w+):/.exec(log)[1], 16));
    const conf = readFileSync(join(folder, 'sys161.conf'), 'latin1');
    const traced = await linesOf(kernel, conf, 'interpreter', 'kujtxi');
    expect(traced.filter(isInstruction)).toEqual(expected.filter(isInstruction));
    expect(cpuDump(expected).length).toBeGreaterThan(80);
    for (const engine of engines)
      expect(cpuDump(await linesOf(kernel, conf, engine))).toEqual(cpuDump(expected));
  });
});

describe.skipIf(!sys161)('random programs', () => {
  const conf = '30 trace\n31 mainboard ramsize=65536 cpus=1\n';
  const reports = (text) => text.match(/trace: code .*\)/g);

  test.each(Array.from({ length: +seedCount }, (_, seed) => seed))(
    'seed %d ends as on the real one',
    async (seed) => {
      const { words, labels } = randomProgram(seed);
      const kernel = kernelStartingAt(words, labels.start);
      const cwd = writeFiles(scratchFolder(), { kernel, 'sys161.conf': conf });
      const real = spawnSync(sys161, ['-X', 'kernel'], { cwd, encoding: 'latin1', timeout: 60_000 });
      const expected = reports(real.stdout + real.stderr);
      expect(expected).toHaveLength(15);
      for (const engine of engines)
        expect(reports((await linesOf(kernel, conf, engine)).join('\n'))).toEqual(expected);
    },
  );
});
