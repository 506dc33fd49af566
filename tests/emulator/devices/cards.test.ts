import { describe, expect, it } from 'vitest';
import { rig, rigDoing, slots } from '../rig';

const { serial, timer, trace, random } = slots;

describe('the serial port', () => {
  it('latches completion after 1/48000 s, and interrupts only when enabled', async () => {
    const { read, write, pass, interrupting, seen } = await rig();
    write(serial, 0, 0x141);
    pass(20);
    expect([seen.output, read(serial, 4)]).toEqual(['A', 0]);
    pass(2);
    expect([read(serial, 4), interrupting(serial)]).toEqual([2, false]);
    write(serial, 4, 3);
    expect(interrupting(serial)).toBe(true);
    write(serial, 4, 1);
    expect(interrupting(serial)).toBe(false);
  });

  it('lets a writer that waits for the interrupt fall asleep, but not one that polls', async () => {
    const { read, write, pass, interrupting } = await rig();
    write(serial, 4, 1);
    write(serial, 0, 0x61);
    pass(190);
    expect(interrupting(serial)).toBe(false);
    pass(20);
    expect(interrupting(serial)).toBe(true);
    write(serial, 4, 1);
    write(serial, 0, 0x62);
    let micros = 0;
    for (; (read(serial, 4) & 2) === 0; micros++) pass(1);
    expect(micros).toBeLessThan(25);
  });

  it('loses a character that is written too soon', async () => {
    const { write, pass, seen } = await rig();
    write(serial, 0, 0x61);
    write(serial, 0, 0x62);
    pass(30);
    write(serial, 0, 0x63);
    expect(seen.output).toBe('ac');
  });

  it('holds the line with FORCE, but only together with IRQEN', async () => {
    const { read, write, interrupting } = await rig();
    write(serial, 8, 4);
    expect([read(serial, 8), interrupting(serial)]).toEqual([4, false]);
    write(serial, 8, 5);
    expect(interrupting(serial)).toBe(true);
  });

  it('keeps each key, of any 8-bit value, until it has been read', async () => {
    const { machine, read, write, pass, interrupting } = await rig();
    write(serial, 8, 1);
    machine.type(Uint8Array.of(0xe9, 0));
    for (const key of [0xe9, 0]) {
      pass(1000);
      expect([interrupting(serial), read(serial, 0)]).toEqual([true, key]);
      write(serial, 8, 1);
    }
    pass(1000);
    expect(interrupting(serial)).toBe(false);
  });
});

describe('the timer', () => {
  it('tells the time of day in virtual time, and can be set', async () => {
    const { read, write, pass } = await rig();
    pass(2_500_000);
    expect([read(timer, 0), read(timer, 4)]).toEqual([1002, 500_000_000]);
    write(timer, 0, 5);
    pass(600_000);
    expect([read(timer, 0), read(timer, 4)]).toEqual([6, 100_000_000]);
  });

  it.each([0, 1])('counts down, and with restart %i', async (restart) => {
    const { read, write, pass, interrupting } = await rig();
    write(timer, 8, restart);
    write(timer, 16, 1000);
    pass(999);
    expect(interrupting(timer)).toBe(false);
    pass(12);
    expect([interrupting(timer), read(timer, 12), read(timer, 12), interrupting(timer)]).toEqual([
      true,
      1,
      0,
      false,
    ]);
    pass(1011);
    expect(read(timer, 12)).toBe(restart);
  });

  it('beeps', async () => {
    const { write, seen } = await rig();
    write(timer, 20, 440);
    expect(seen.output).toBe('\x07');
  });
});

describe('the random device', () => {
  const draw = async (cards) => {
    const { read, machine } = await rig({ cards });
    return [machine.seed, read(random, 0), read(random, 0)];
  };

  it('repeats for one seed, and differs for another', async () => {
    const first = await draw('28 random seed=5');
    expect(await draw('28 random seed=5')).toEqual(first);
    expect(new Set([...first, ...(await draw('28 random seed=6'))]).size).toBe(6);
  });

  it('takes an automatic seed from the host, and 0 by default', async () => {
    expect(await draw('28 random autoseed')).toEqual(await draw('28 random seed=77'));
    expect((await draw('28 random'))[0]).toBe(0);
  });
});

describe('the trace device', () => {
  it('prints codes and dumps the state', async () => {
    const { write, seen } = await rig();
    write(trace, 8, 255);
    write(trace, 12, 1);
    expect(seen.notices[0]).toBe('trace: code 255 (0xff)');
    expect(seen.notices.join('\n')).toMatch(/dump with code 1[^]*cpu0[^]*Slot 29, timer[^]*dump complete/);
  });

  it('turns trace flags on and off', async () => {
    const lines = [];
    const { write } = await rig({ host: { trace: (line) => lines.push(line) } });
    write(trace, 0, 'i'.charCodeAt(0));
    write(serial, 4, 5);
    write(trace, 4, 'i'.charCodeAt(0));
    write(serial, 4, 0);
    expect(lines.filter((line) => line.includes('Slot'))).toEqual(['trace: -- Slot  0: irq ON']);
  });

  it('asks for the debugger, and the machine can go on', async () => {
    const { pass, read, seen } = await rigDoing([
      [trace, 16, 0],
      [serial, 0, 0x21],
    ]);
    expect([pass(100).reason, seen.output]).toEqual(['debugger-request', '']);
    expect([pass(100).reason, seen.output]).toEqual(['deadline', '!']);
    expect([read(trace, 20), read(trace, 0)]).toEqual([0, undefined]);
  });
});

it.each([
  ['the speaker is read', [[timer, 20]], /timer's register at offset 20/],
  ['a disk gets an unknown command', [[slots.disk, 4, 2]], /wrote 2 to a disk's status register/],
  ['the old power register is read', [[31, 31 * 0x400 + 0x208]], /power register/],
  [
    'emufs is given two operations at once',
    [
      [slots.emufs, 12, 4],
      [slots.emufs, 12, 4],
    ],
    /while another was in progress/,
  ],
])('stops with an explanation when %s', async (_what, accesses, message) => {
  const { pass } = await rigDoing(accesses);
  expect(pass(100)).toMatchObject({ reason: 'misuse', message: expect.stringMatching(message) });
});
