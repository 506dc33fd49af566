import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { DebugInfo } from '../../../toolchain/debuginfo';
import { areSameWords, kseg0, type Memory, type Page, pageBytes, wordsOf } from './memory';

/** The kernel or a user program. */
export interface Executable {
  /** `kernel`, or a program's path under the root: `testbin/palin`. */
  path: string;
  info: DebugInfo;
}

const maxProgramBytes = 32 << 20;
const maxFolderDepth = 3;
const maxFiles = 2000;
const rescanMilliseconds = 1000;

/**
 * The programs in the machine's root. An address space is known by the code in it, which needs no help
 * from the kernel and stays true after fork, exec, and a step back in time.
 */
export class Programs {
  private readonly files = new Map<string, { stamp: string; program?: Executable }>();
  /** Those that have been seen running, latest first. They outlive a rebuild of their files. */
  private seen: Executable[] = [];
  private listing = { time: -Infinity, programs: [] as Executable[] };

  constructor(private readonly root: string) {}

  /** Undefined if there is no such file, or it is not a user program. */
  named(name: string): Executable | undefined {
    const path = posix.normalize(`/${name.replace(/^\w+:/, '')}`).slice(1);
    try {
      const file = join(this.root, path);
      const status = statSync(file, { throwIfNoEntry: false });
      if (!status?.isFile() || status.size > maxProgramBytes) return undefined;
      const stamp = `${status.mtimeMs} ${status.size}`;
      if (this.files.get(path)?.stamp !== stamp) {
        this.files.set(path, { stamp });
        const info = new DebugInfo(readFileSync(file));
        // Damaged sections throw here, and not in some later query.
        if (info.elf.entry < kseg0 && info.elf.sections)
          this.files.set(path, { stamp, program: { path, info } });
      }
      return this.files.get(path)?.program;
    } catch {
      // The root holds all sorts of files, and a build may be replacing this one.
      return undefined;
    }
  }

  all(): Executable[] {
    if (Date.now() - this.listing.time > rescanMilliseconds) {
      const programs = this.pathsUnder('', maxFolderDepth).slice(0, maxFiles);
      this.listing = { programs: programs.flatMap((path) => this.named(path) ?? []), time: Date.now() };
    }
    return this.listing.programs;
  }

  /** The program whose code is in `memory`. Among programs with the same code, the first of `likely` wins. */
  identify(memory: Memory, likely: readonly string[]): Executable | undefined {
    const isLoaded = (program: Executable | undefined): boolean => !!program && holdsCode(memory, program);
    const seen = this.seen.filter(isLoaded);
    const program =
      (seen.length === 1 && likely.includes(seen[0].path) ? seen[0] : undefined) ??
      likely.map((name) => this.named(name)).find(isLoaded) ??
      seen.at(0) ??
      this.all().find(isLoaded);
    if (program && program !== this.seen[0]) this.seen = [...new Set([program, ...this.seen])];
    return program;
  }

  private pathsUnder(folder: string, depthLeft: number): string[] {
    try {
      return readdirSync(join(this.root, folder), { withFileTypes: true }).flatMap((entry) => {
        const path = posix.join(folder, entry.name);
        if (entry.isDirectory()) return depthLeft > 0 ? this.pathsUnder(path, depthLeft - 1) : [];
        return /\.(img|h|a|html|conf)$|^kernel/i.test(entry.name) ? [] : [path];
      });
    } catch {
      return [];
    }
  }
}

const codeOfPrograms = new WeakMap<Executable, { start: number; words: Int32Array }>();

function codeOf(program: Executable): { start: number; words: Int32Array } {
  const { elf } = program.info;
  const segment = elf.segmentAt(elf.entry);
  // A program that was linked as one writable segment has its data there too.
  const length = segment?.writable ? elf.section('.text').length : (segment?.bytes.length ?? 0);
  const code = {
    start: segment?.address ?? 0,
    words: wordsOf(segment?.bytes ?? new Uint8Array(), length >> 2),
  };
  codeOfPrograms.set(program, code);
  return code;
}

/** Whether some of the program's code can be read, and all that can be read is the same as in its file. */
function holdsCode(memory: Memory, program: Executable): boolean {
  const { start, words } = codeOfPrograms.get(program) ?? codeOf(program);
  let compared = false;
  for (let index = 0; index < words.length;) {
    const address = start + 4 * index;
    const offset = (address % pageBytes) >> 2;
    const expected = words.subarray(index, (index += pageBytes / 4 - offset));
    const loaded = memory.pageAt(address)?.words.subarray(offset, offset + expected.length);
    if (loaded && !areSameWords(loaded, expected)) return false;
    compared ||= loaded !== undefined;
  }
  return compared;
}

/** A page of code or constants, from the file. A kernel that loads on demand may not have read it yet. */
export function constantPage({ info }: Executable, address: number): Page | undefined {
  const segment = info.elf.segmentAt(address);
  if (!segment || segment.writable) return undefined;
  return { words: wordsOf(segment.bytes.subarray(address - segment.address), pageBytes / 4) };
}
