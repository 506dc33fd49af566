import fc from 'fast-check';
import { expect, it } from 'vitest';
import { explainPanic } from '../../../main/diagnose/crashes';
import { explainDeadlock } from '../../../main/diagnose/deadlocks';
import { explainHang } from '../../../main/diagnose/hangs';
import { Scene } from '../../../main/diagnose/scene';
import { formatDiagnosis } from '../../../main/diagnose/text';
import { formatValue, Sources } from '../../../main/inspect';
import { exampleProject } from '../../support/projects';
import { whenEntering } from '../inspect/stopped';
import { built } from './planted';

it('explains a machine whatever has become of its stacks, threads and registers', async () => {
  const boot = await built(exampleProject(), { programs: ['testbin/testA'] });
  await whenEntering(
    boot,
    ['p testbin/testA'],
    'kprintf',
    (inspector, cpu, { processors }) => {
      const scene = new Scene(inspector, new Sources(boot.sourceFolder));
      const frames = inspector.backtrace(cpu);
      const stack = frames.map(({ registers, memory }) => memory.translate(registers[29]) / 4);
      const threads = inspector.threads().map(({ address }) => (address - 0x80000000) / 4);
      const place = fc
        .tuple(fc.constantFrom(...stack, ...threads), fc.nat(40))
        .map(([word, offset]) => word + offset);
      // Values that nearly make sense lead further astray than random ones.
      const plausible = frames.flatMap(({ pc, registers }) => [pc, registers[29]]);
      const word = fc.oneof(fc.integer(), fc.constantFrom(0, 0x80000080, ...plausible));
      const damage = fc.record({
        words: fc.array(fc.tuple(place, word), { minLength: 1, maxLength: 30, size: 'max' }),
        registers: fc.array(fc.tuple(fc.constantFrom(4, 29, 30, 31), word), { maxLength: 1 }),
      });
      const [ram, registers] = [processors.ram.words.slice(), processors.cpus[cpu].registers()];
      const depths = new Set();
      const property = fc.property(damage, (edits) => {
        processors.ram.words.set(ram);
        for (const [index, value] of edits.words) processors.ram.words[index] = value;
        for (const [number, value] of [...registers.entries(), ...edits.registers])
          processors.cpus[cpu].setRegister(number, value);
        const walked = inspector.backtrace(cpu, 100_000);
        depths.add(walked.length);
        for (const frame of walked) frame.parameters().forEach(({ value }) => formatValue(value));
        expect(walked.length).toBeLessThan(100);
        for (const finding of [
          explainPanic(scene, cpu),
          explainDeadlock(scene, false),
          explainHang(scene, 'loop'),
        ]) {
          expect(formatDiagnosis(finding)).not.toMatch(/undefined|NaN/);
        }
      });
      fc.assert(property, { seed: 161, numRuns: Number(process.env.IDE161_FUZZ_RUNS ?? 150) });
      expect(depths.size).toBeGreaterThan(4);
    },
    (inspector, cpu) => inspector.interruptedCode(cpu)?.user,
  );
});
