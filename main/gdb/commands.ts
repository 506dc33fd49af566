import type { Processors } from '../../emulator/cpu';
import { maxPacketLength } from './packets';
import { allRegisters, classicRegisters, targetDescription } from './registers';
import { threadId, type Target } from './target';

type Handler = (...parts: string[]) => string | Promise<string>;

const [ok, badRequest, noMemory, notInThePast] = ['OK', 'E16', 'E0e', 'E01'];
const pointKinds = ['break', 'break', 'write', 'read', 'access'] as const;
const features = [
  `PacketSize=${maxPacketLength.toString(16)}`,
  'qXfer:features:read+',
  'QStartNoAckMode+',
  'ReverseStep+',
  'ReverseContinue+',
];

/** gdb may extend an address with its sign, to 64 bits. */
const wordOf = (digits: string): number => parseInt(digits.slice(-8), 16);
const digitsOf = (word: number): string => word.toString(16).padStart(8, '0');
/** `N` in a pattern stands for a hexadecimal number. */
const pattern = (text: string): RegExp =>
  new RegExp(`^(?:${text.replaceAll('N', '([0-9a-fA-F]{1,16})')})$`, 's');

/** Answers gdb's packets. One that it does not know gets the empty reply, as the protocol asks. */
export class Commands {
  /** The CPUs that `H` chose for reading and for stepping. Otherwise it is the one that stopped. */
  private chosen: { g?: number; c?: number } = {};
  private readonly table: [RegExp, Handler][];

  constructor(
    private readonly target: Target,
    private readonly ram: Processors['ram'],
    private readonly say: (text: string) => void,
  ) {
    const { cpus } = target.engine;
    const handlers: Record<string, Handler> = {
      '\\?': () => target.stopReply,
      'qSupported.*': () => features.join(';'),
      'qXfer:features:read:target.xml:N,N': (offset, length) => {
        const end = wordOf(offset) + Math.min(wordOf(length), maxPacketLength / 2);
        return (end < targetDescription.length ? 'm' : 'l') + targetDescription.slice(wordOf(offset), end);
      },
      qC: () => `QC${threadId(target.engine.cpu)}`,
      qfThreadInfo: () => `m${cpus.map(({ number }) => threadId(number)).join(',')}`,
      qsThreadInfo: () => 'l',
      'qThreadExtraInfo,N': (id) =>
        this.withCpu(id, (cpu) => Buffer.from(this.describe(cpu)).toString('hex')),
      TN: (id) => this.withCpu(id, () => ok),
      'H([gc])(?:-1|0)': (use) => this.choose(use, undefined),
      'H([gc])N': (use, id) => this.withCpu(id, (cpu) => this.choose(use, cpu)),

      g: () => classicRegisters.map(({ read }) => digitsOf(read(cpus[this.cpuFor('g')]))).join(''),
      pN: (number) => {
        const register = allRegisters.at(wordOf(number));
        return register ? digitsOf(register.read(cpus[this.cpuFor('g')])) : 'xxxxxxxx';
      },
      'G((?:[0-9a-f]{8})+)': (digits) => this.setRegisters(0, digits),
      'PN=([0-9a-f]{8})': (number, digits) => this.setRegisters(wordOf(number), digits),
      'mN,N': (address, length) => {
        const memory = target.engine.inspector.memory(this.cpuFor('g'));
        const bytes = memory.readSome(wordOf(address), Math.min(wordOf(length), maxPacketLength / 2));
        return Buffer.from(bytes).toString('hex') || noMemory;
      },
      'MN,N:([0-9a-fA-F]*)': (address, length, digits) =>
        digits.length === 2 * wordOf(length)
          ? this.setMemory(wordOf(address), Buffer.from(digits, 'hex'))
          : badRequest,
      '([Zz])([0-4]),N,N': (letter, type, address, length) =>
        target.setPoint(wordOf(address), wordOf(length), pointKinds[Number(type)], letter === 'Z')
          ? ok
          : badRequest,

      'vCont\\?': () => 'vCont;c;C;s;S',
      'vCont;(?:.*;)?(?:s|S..):N((?:;.*)?)': (id, others) =>
        this.withCpu(id, (cpu) => this.moved(target.step(cpu, others === ''))),
      '(?:vCont;)?(?:s|S..)': () => this.moved(target.step(this.cpuFor('c'), this.chosen.c !== undefined)),
      'c|C..|vCont;[cC].*': () => this.moved(target.resume()),
      bs: () => this.moved(target.stepBack(this.cpuFor('c'))),
      bc: () => this.moved(target.reverse()),
    };
    this.table = Object.entries(handlers).map(([text, handler]) => [pattern(text), handler]);
  }

  async answer(packet: string): Promise<string> {
    for (const [expression, handler] of this.table) {
      const match = expression.exec(packet);
      if (match) return handler(...match.slice(1));
    }
    return /^[GMPTmpH]|^[Zz][0-4]|^vCont;/.test(packet) ? badRequest : '';
  }

  private cpuFor(use: 'g' | 'c'): number {
    return this.chosen[use] ?? this.chosen.g ?? this.target.engine.cpu;
  }

  private choose(use: string, cpu: number | undefined): string {
    this.chosen = { ...this.chosen, [use]: cpu };
    return ok;
  }

  private withCpu(id: string, act: (cpu: number) => ReturnType<Handler>): ReturnType<Handler> {
    const cpu = wordOf(id) - 1;
    return cpu >= 0 && cpu < this.target.engine.cpus.length ? act(cpu) : badRequest;
  }

  private describe(cpu: number): string {
    const { inspector, cpus } = this.target.engine;
    const name = inspector.threadAt(inspector.currentThread(cpu))?.name;
    const activity = { off: 'off', waiting: 'idle', running: name ?? 'running' }[cpus[cpu].power];
    return `CPU ${cpu}: ${activity}`;
  }

  /** A stop reply makes its thread the one to read. */
  private moved(reply: Promise<string>): Promise<string> {
    this.chosen.g = undefined;
    return reply;
  }

  private setRegisters(first: number, digits: string): string {
    const cpu = this.target.engine.cpus[this.cpuFor('g')];
    if (first + digits.length / 8 > allRegisters.length) return badRequest;
    return this.alter(() => {
      digits.match(/.{8}/g)?.forEach((word, index) => {
        const register = allRegisters[first + index];
        if (register.read(cpu) !== wordOf(word)) register.write(cpu, wordOf(word));
      });
    });
  }

  private setMemory(address: number, bytes: Uint8Array): string {
    const memory = this.target.engine.inspector.memory(this.cpuFor('g'));
    const places = Array.from(bytes, (_, index) => memory.translate(address + index) ?? -1);
    if (places.includes(-1)) return noMemory;
    return this.alter(() =>
      places.forEach((physical, index) => this.ram.write(physical, bytes.subarray(index, index + 1))),
    );
  }

  private alter(change: () => void): string {
    if (this.target.alter(change)) return ok;
    this.say('The past cannot be changed. Continue to where the machine last stood, and change it there.');
    return notInThePast;
  }
}
