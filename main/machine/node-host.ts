import { randomInt } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { DiskImage, DiskRequest, Host, SharedFolder } from '../../emulator';
import { ImageFile } from '../disks/image';
import { UserError } from '../errors';
import type { Outbox } from './outbox';
import { findOrCreateImage, findSharedFolder } from './root-paths';
import { HostFolder } from './shared-folder';
import type { RunOptions } from './types';

const traceBatchLength = 64 * 1024;

/** The world of one run: its root folder, and the outbox for what it prints. */
export class NodeHost implements Host {
  readonly trace?: (line: string) => void;
  private readonly images = new Map<string, ImageFile>();
  private readonly traceFile: number | undefined;
  private unwrittenTrace = '';

  constructor(
    private readonly run: RunOptions,
    private readonly outbox: Outbox,
    readonly print: (byte: number) => void,
  ) {
    if (run.trace?.file !== undefined) this.traceFile = openSync(resolve(run.root, run.trace.file), 'w');
    if (run.trace) this.trace = (line) => this.addTrace(`${line}\n`);
  }

  notice(text: string): void {
    this.outbox.add({ kind: 'notice', text });
  }

  timeOfDay(): number {
    return Math.floor(this.run.startTime ?? Date.now() / 1000);
  }

  randomSeed(): number {
    return randomInt(2 ** 31);
  }

  async openDisk(request: DiskRequest): Promise<DiskImage> {
    if (this.images.has(request.file)) {
      throw new UserError(`Two disks use the image "${request.file}". Give each its own file=.`);
    }
    const path = findOrCreateImage(this.run.root, request, this.run.pathsMayLeaveRoot ?? false);
    const image = await ImageFile.open(path, request.paranoid);
    this.images.set(request.file, image);
    return image;
  }

  openFolder(name: string): SharedFolder {
    return new HostFolder(findSharedFolder(this.run.root, name, this.run.pathsMayLeaveRoot ?? false));
  }

  /** For a twin of the machine: disks of the same sizes, and nothing that reaches the world. */
  sealed(): Host {
    const refuse = (): 'media' => 'media';
    return {
      print() {},
      notice() {},
      timeOfDay: () => 0,
      randomSeed: () => 0,
      openDisk: async ({ file }) => ({
        sectors: this.images.get(file)?.sectors ?? 0,
        read: () => undefined,
        write: () => false,
      }),
      openFolder: () => ({
        open: refuse,
        read: refuse,
        readEntry: refuse,
        write: refuse,
        size: refuse,
        truncate: refuse,
      }),
    };
  }

  /** Writes what is left of the trace to its file. */
  flush(): void {
    const text = this.unwrittenTrace;
    this.unwrittenTrace = '';
    if (this.traceFile !== undefined && text) writeFileSync(this.traceFile, text);
  }

  async close(): Promise<void> {
    await Promise.all([...this.images.values()].map((image) => image.close()));
    try {
      this.flush();
    } finally {
      if (this.traceFile !== undefined) closeSync(this.traceFile);
    }
  }

  private addTrace(text: string): void {
    if (this.traceFile === undefined) return this.outbox.add({ kind: 'trace', text });
    this.unwrittenTrace += text;
    if (this.unwrittenTrace.length >= traceBatchLength) this.flush();
  }
}
