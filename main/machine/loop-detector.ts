import { TlbBits, type CpuView, type Processors } from '../../emulator/cpu';

const pageBytes = 4096;
const writable = TlbBits.valid | TlbBits.dirty;
const stackPointer = 29;
const stackBytes = 256;
const maxRemembered = 8192;

const mix = (hash: number, word: number): number => Math.imul(hash ^ word ^ (hash >>> 15), 0x9e3779b1);

/** Samples busy CPUs. Work keeps reaching states that were not seen before, and an endless loop does not. */
export class LoopDetector {
  private seen = new Set<number>();
  /** Interrupt handlers count ticks, so only a run of new kernel states is work. This fades with each sample. */
  private kernelNovelty = 0;

  copy(): LoopDetector {
    const copy = new LoopDetector();
    copy.seen = new Set(this.seen);
    copy.kernelNovelty = this.kernelNovelty;
    return copy;
  }

  seesProgress(processors: Processors, busyCpus: number[]): boolean {
    if (this.seen.size > maxRemembered) this.seen.clear();
    let [inUser, inKernel] = [false, false];
    for (const number of busyCpus) {
      const cpu = processors.cpus[number];
      if (cpu.userMode) inUser ||= this.isNew(hashRegisters(cpu)) || this.hasNewPage(cpu, processors.ram);
      else inKernel ||= this.isNew(hashStack(cpu, hashRegisters(cpu)));
    }
    this.kernelNovelty = 0.75 * this.kernelNovelty + Number(inKernel);
    return inUser || this.kernelNovelty > 2;
  }

  private isNew(signature: number): boolean {
    // Small integers stay unboxed.
    return this.seen.size < this.seen.add(signature >> 1).size;
  }

  /** Unoptimised code keeps its counters in memory, so the same registers prove nothing yet. */
  private hasNewPage(cpu: CpuView, ram: Processors['ram']): boolean {
    let found = false;
    for (const { lo } of cpu.tlb()) {
      const start = lo - (lo % pageBytes);
      if ((lo & writable) !== writable || !ram.contains(start, pageBytes)) continue;
      let hash = start;
      for (let address = start; address < start + pageBytes; address += 4)
        hash = mix(hash, ram.readWord(address));
      if (this.isNew(hash)) found = true;
    }
    return found;
  }
}

/** k0 and k1 belong to the interrupt handler, whatever was interrupted. */
function hashRegisters(cpu: CpuView): number {
  return cpu.registers().toSpliced(26, 2).reduce(mix, cpu.pc);
}

function hashStack(cpu: CpuView, start: number): number {
  const top = cpu.register(stackPointer);
  let hash = start;
  for (let offset = 0; offset < stackBytes; offset += 4) hash = mix(hash, cpu.readWord(top + offset) ?? 0);
  return hash;
}
