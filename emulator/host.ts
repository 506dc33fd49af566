// What the machine needs from the world. Everything here is reached only through the door (door.ts).

export const sectorBytes = 512;

export interface DiskImage {
  readonly sectors: number;
  /** Good until the next write. Undefined when the host could not read it. */
  read(sector: number): Uint8Array | undefined;
  /** True only once the sector would survive the death of this process. */
  write(sector: number, data: Uint8Array): boolean;
}

export interface DiskRequest {
  file: string;
  /** The size of the image to make if there is none. */
  sectors: number | undefined;
  /** Flush each write to the host's disk. */
  paranoid: boolean;
}

export type FileError =
  | 'bad-path'
  | 'bad-size'
  | 'exists'
  | 'is-directory'
  | 'not-directory'
  | 'media'
  | 'no-space'
  | 'unsupported'
  | 'unknown';

export type OpenMode = 'existing' | 'create' | 'exclusive';

export interface OpenedFile {
  /** The one name of this file below the shared folder, which is itself ''. */
  path: string;
  isDirectory: boolean;
}

/** A host folder behind emufs. It keeps no open files, so going back in time cannot put it out of step. */
export interface SharedFolder {
  open(directory: string, name: Uint8Array, mode: OpenMode): OpenedFile | FileError;
  read(path: string, offset: number, length: number): Uint8Array | FileError;
  /** The name of a directory's nth entry, or no bytes past the last. */
  readEntry(path: string, index: number): Uint8Array | FileError;
  write(path: string, offset: number, data: Uint8Array): number | FileError;
  size(path: string): number | FileError;
  truncate(path: string, size: number): number | FileError;
}

export interface Host {
  /** A byte that the guest sent to the console. */
  print(byte: number): void;
  /** A line from the machine itself. */
  notice(text: string): void;
  /** A line of trace. Without this, trace flags have no effect, as in `sys161`. */
  trace?(text: string): void;
  /** Seconds since 1970. Asked once, at power-on. */
  timeOfDay(): number;
  /** Asked at most once, for `autoseed`. */
  randomSeed(): number;
  openDisk(request: DiskRequest): Promise<DiskImage>;
  openFolder(path: string): SharedFolder;
}
