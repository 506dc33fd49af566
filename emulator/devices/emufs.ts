import { readBuffer, writeBuffer, type Device, type DeviceType, type Slot } from '../bus/device';
import type { Alarm } from '../clock';
import type { FileError, OpenMode, SharedFolder } from '../host';

const register = { handle: 0, offset: 4, length: 8, operation: 12, result: 16 } as const;

/** By their codes, which start at 1. */
const operations = [
  'existing',
  'create',
  'exclusive',
  'close',
  'read',
  'readdir',
  'write',
  'size',
  'truncate',
] as const;
type Operation = (typeof operations)[number];

type Result = FileError | 'success' | 'bad-handle' | 'bad-operation' | 'no-handles';
const resultCodes: Record<Result, number> = {
  success: 1,
  'bad-handle': 2,
  'bad-operation': 3,
  'bad-path': 4,
  'bad-size': 5,
  exists: 6,
  'is-directory': 7,
  media: 8,
  'no-handles': 9,
  'no-space': 10,
  'not-directory': 11,
  unknown: 12,
  unsupported: 13,
};

const bufferBytes = 16384;
const handleCount = 64;
const operationNanos = 5e6;

/** The pass-through file system. An operation takes effect at once, and reports 5 ms later. */
class Emufs implements Device {
  state = {
    handle: 0,
    offset: 0,
    length: 0,
    result: 0,
    comingResult: 0,
    buffer: new Uint8Array(bufferBytes),
    /** The path behind each open handle. Handle 0 starts as the root. */
    paths: Array.from({ length: handleCount }, (_, handle) => (handle === 0 ? '' : undefined)) as (
      string | undefined
    )[],
  };
  private readonly done: Alarm;

  constructor(
    private readonly slot: Slot,
    private readonly folder: SharedFolder,
  ) {
    this.done = slot.board.clock.alarm(() => this.setResult(this.state.comingResult));
    slot.board.counters.emufsOthers++;
  }

  get busy(): boolean {
    return this.done.isSet;
  }

  read(offset: number): number | undefined {
    if (offset === register.handle) return this.state.handle;
    if (offset === register.offset) return this.state.offset;
    if (offset === register.length) return this.state.length;
    if (offset === register.operation) return 0;
    if (offset === register.result) return this.state.result;
    return readBuffer(this.state.buffer, offset);
  }

  write(offset: number, value: number): boolean {
    if (offset === register.handle) this.state.handle = value;
    else if (offset === register.offset) this.state.offset = value;
    else if (offset === register.length) this.state.length = value;
    else if (offset === register.operation) this.start(operations[value - 1]);
    else if (offset === register.result) this.setResult(value);
    else return writeBuffer(this.state.buffer, offset, value);
    return true;
  }

  private setResult(code: number): void {
    this.state.result = code;
    this.slot.setInterrupt(code !== 0);
  }

  private start(operation: Operation | undefined): void {
    if (this.busy) {
      this.slot.misuse(
        'The kernel started an emufs operation while another was in progress. Only one thread may use the device at a time: check that locks and semaphores work.',
      );
      return;
    }
    const { handle, offset, length, paths } = this.state;
    const path = paths[handle];
    let result: Result = 'bad-handle';
    if (path !== undefined) result = operation ? this.perform(operation, path) : 'bad-operation';
    this.slot.board.trace('e', () => {
      const target = `handle ${handle} (/${path ?? '?'}), offset ${offset}, length ${length}`;
      return `emufs: slot ${this.slot.number}: ${this.describe(operation, length)}, ${target}: ${result}`;
    });
    this.state.comingResult = resultCodes[result];
    this.done.ringIn(operationNanos);
  }

  private describe(operation: Operation | undefined, length: number): string {
    if (operation !== 'existing' && operation !== 'create' && operation !== 'exclusive')
      return operation ?? '?';
    return `open (${operation}) ${new TextDecoder().decode(this.state.buffer.subarray(0, length))}`;
  }

  private perform(operation: Operation, path: string): Result {
    switch (operation) {
      case 'close':
        this.state.paths[this.state.handle] = undefined;
        this.slot.board.counters.emufsOthers++;
        return 'success';
      case 'read':
      case 'readdir':
        return this.readInto(path, operation === 'readdir');
      case 'write':
        return this.writeFrom(path);
      case 'size':
        return this.measure(path);
      case 'truncate':
        return this.truncate(path);
      default:
        return this.open(path, operation);
    }
  }

  private open(directory: string, mode: OpenMode): Result {
    const { state } = this;
    if (state.length >= bufferBytes) return 'bad-size';
    state.buffer[state.length] = 0;
    const name = state.buffer.subarray(0, state.buffer.indexOf(0));
    const file = this.slot.board.ask(() => this.folder.open(directory, name, mode));
    if (typeof file === 'string') return file;
    // Kernels rely on one file having one handle.
    const handle = state.paths.indexOf(state.paths.includes(file.path) ? file.path : undefined);
    if (handle < 0) return 'no-handles';
    state.paths[handle] = file.path;
    state.handle = handle;
    state.length = Number(file.isDirectory);
    this.slot.board.counters.emufsOthers++;
    return 'success';
  }

  private readInto(path: string, entry: boolean): Result {
    const { state, folder } = this;
    if (state.length > bufferBytes) return 'bad-size';
    const data = this.slot.board.ask(() =>
      entry ? folder.readEntry(path, state.offset) : folder.read(path, state.offset, state.length),
    );
    if (typeof data === 'string') return data;
    state.length = Math.min(state.length, data.length);
    state.buffer.set(data.subarray(0, state.length));
    state.offset = (state.offset + (entry ? Math.sign(data.length) : state.length)) >>> 0;
    if (!entry || data.length > 0) this.slot.board.counters.emufsReads++;
    return 'success';
  }

  private writeFrom(path: string): Result {
    const { state } = this;
    if (state.length > bufferBytes) return 'bad-size';
    const data = state.buffer.subarray(0, state.length);
    const written = this.slot.board.ask(() => this.folder.write(path, state.offset, data));
    if (typeof written === 'string') return written;
    state.length = written;
    state.offset = (state.offset + written) >>> 0;
    this.slot.board.counters.emufsWrites++;
    return 'success';
  }

  private measure(path: string): Result {
    const size = this.slot.board.ask(() => this.folder.size(path));
    if (typeof size === 'string') return size;
    this.state.length = size >>> 0;
    this.slot.board.counters.emufsOthers++;
    return 'success';
  }

  private truncate(path: string): Result {
    const size = this.slot.board.ask(() => this.folder.truncate(path, this.state.length));
    if (typeof size === 'string') return size;
    this.slot.board.counters.emufsWrites++;
    return 'success';
  }
}

export const emufs: DeviceType = {
  id: 7,
  revision: 1,
  options: ['dir='],
  create: (slot, options, host) => new Emufs(slot, host.openFolder(options.text('dir') || '.')),
};
