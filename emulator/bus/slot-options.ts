import { SetupError } from '../errors';
import { parseInteger, parseSize } from '../sizes';

/** The words after a device's name in `sys161.conf`. Where one is given twice, the last counts. */
export class SlotOptions {
  constructor(
    /** Such as `sys161.conf:12: disk`. */
    readonly place: string,
    readonly words: string[],
  ) {}

  /** Refuses anything but these. A name that takes a value ends in `=`. */
  allow(known: readonly string[]): void {
    const unknown = this.words.find((word) => !known.includes(word.replace(/=.*/s, '=')));
    if (unknown === undefined) return;
    const advice = known.length > 0 ? `It takes ${known.join(' ')}` : 'It takes none';
    this.refuse(`there is no option "${unknown}". ${advice}, with no spaces around "=" or in a value.`);
  }

  has(flag: string): boolean {
    return this.words.includes(flag);
  }

  /** Which of these rival options comes last. */
  lastOf(...names: string[]): string | undefined {
    return this.words.map((word) => word.split('=')[0]).findLast((name) => names.includes(name));
  }

  text(name: string): string | undefined {
    return this.words.findLast((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  }

  integer(name: string): number | undefined {
    return this.parsed(name, parseInteger, 'a whole number');
  }

  size(name: string): number | undefined {
    return this.parsed(name, parseSize, 'a size such as 524288, 512K or 4M');
  }

  refuse(problem: string): never {
    throw new SetupError(`${this.place}: ${problem}`);
  }

  private parsed(
    name: string,
    parse: (text: string) => number | undefined,
    kind: string,
  ): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : (parse(text) ?? this.refuse(`${name}=${text} must be ${kind}.`));
  }
}
