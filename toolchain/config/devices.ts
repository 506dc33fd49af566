// The device directives of a kernel config: which drivers exist, and where each is looked for.
import { BuildFileError, quote, type Place } from '../diagnostics/diagnostic';
import type { Directive } from './directives';

/** `lser0`, or `lser*` for any number of them. */
export interface Unit {
  device: string;
  unit: string;
}

/** A device in use: on a bus, made up by software, or the root that the kernel finds by itself. */
export type DeviceUse = Unit & ({ kind: 'attached'; bus: Unit } | { kind: 'pseudo' | 'root' });

export interface ListedFile {
  /** Relative to `kern/`. */
  name: string;
  place: Place;
}

export class Devices {
  readonly uses: DeviceUse[] = [];
  readonly files: ListedFile[] = [];
  private readonly drivers = new Map<string, ListedFile>();
  private readonly attachments: { device: Unit; bus: Unit; file: ListedFile }[] = [];
  private readonly pseudo = new Set<string>();

  apply({ keyword, args, place }: Directive): void {
    if (keyword === 'defdevice') {
      if (!/^[A-Za-z_]+$/.test(args[0]) || this.drivers.has(args[0])) {
        throw new BuildFileError(
          place,
          `A device needs a new name of letters only, not ${quote(args[0])}.`,
          'config',
        );
      }
      this.drivers.set(args[0], { name: args[1], place });
    } else if (keyword === 'defattach') {
      const [device, bus] = [this.unit(args[0], place), this.unit(args[1], place)];
      this.attachments.push({ device, bus, file: { name: args[2], place } });
    } else if (keyword === 'pseudoattach') this.pseudo.add(this.unit(args[0], place).device);
    else if (keyword === 'device') this.use(args, place);
  }

  private unit(text: string, place: Place): Unit {
    const [, device, unit] = /^([A-Za-z_]+)(\*|\d{0,6})$/.exec(text) ?? [];
    if (this.drivers.has(device)) return { device, unit: unit === '*' ? unit : String(Number(unit)) };
    throw new BuildFileError(
      place,
      `There is no device ${quote(text)}. Define it first with defdevice.`,
      'config',
    );
  }

  private use([name, , busName]: string[], place: Place): void {
    const fail = (message: string): never => {
      throw new BuildFileError(place, message, 'config');
    };
    const wanted = this.unit(name, place);
    const ways = this.attachments.filter(({ device }) => device.device === wanted.device);
    if (busName) {
      const bus = this.unit(busName, place);
      if (!this.uses.some(({ device }) => device === bus.device))
        fail(`Add a "device" line for ${busName} before this one.`);
      const covers = (defined: Unit, used: Unit): boolean =>
        defined.device === used.device && (defined.unit === '*' || defined.unit === used.unit);
      const way = ways.find((candidate) => covers(candidate.device, wanted) && covers(candidate.bus, bus));
      this.files.push(way?.file ?? fail(`No defattach line lets ${name} attach at ${busName}. Add one.`));
      this.uses.push({ ...wanted, kind: 'attached', bus });
    } else {
      const kind = this.pseudo.has(wanted.device) ? 'pseudo' : 'root';
      if (ways.length > 0) fail(`${name} needs a bus. Write "device ${name} at ${ways[0].bus.device}*".`);
      if (kind === 'pseudo' && wanted.unit === '*') fail(`Give ${name} a number in place of the *.`);
      this.uses.push({ ...wanted, kind });
    }
    const driver = this.drivers.get(wanted.device);
    if (driver) this.files.push(driver);
  }
}
