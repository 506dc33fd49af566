// What each bug of bugs.c must be called, on any kernel.
import { expect, it } from 'vitest';
import { bugPlace, callsOf, diagnose } from './planted';

export function itExplainsKernelBugs(boot) {
  async function only(bug) {
    const { diagnoses, ...run } = await diagnose(boot(), [`bug ${bug}`]);
    expect(
      diagnoses.map(({ summary }) => summary),
      run.output,
    ).toHaveLength(1);
    return { ...diagnoses[0], ...run, advice: diagnoses[0].notes.join(' ') };
  }

  it.each([
    [
      'null',
      'kernel-fault',
      'The kernel wrote through a NULL pointer, in bug_null.',
      'accounts->next is NULL.',
    ],
    [
      'library',
      'kernel-fault',
      'The kernel read through a NULL pointer, in strlen, called from bug_library.',
      'accounts->next is NULL.',
    ],
    [
      'freed',
      'kernel-fault',
      'The kernel read through the pointer 0xdeadbeef, in bug_freed.',
      'accounts[4].next is 0xdeadbeef. kfree',
    ],
    ['call', 'kernel-fault', 'The kernel called a NULL function pointer, in bug_call.', ''],
    [
      'bus',
      'kernel-fault',
      'The kernel wrote to 0x9000beec, where there is no memory or device, in bug_bus.',
      '',
    ],
    ['divide', 'kernel-fault', 'The kernel divided by zero, in bug_divide.', ''],
    ['assert', 'assertion', 'An assertion failed in bug_assert: accounts->balance > 5', ''],
    ['panic', 'panic', 'The kernel panicked in bug_panic: Ann owes -3, 7, 0x0000beef and !', ''],
  ])('explains "bug %s", and follows the stack to the menu', async (bug, kind, summary, advice) => {
    const found = await only(bug);
    expect(found).toMatchObject({ kind, summary, severity: 'error', culprit: bugPlace(bug), crashed: true });
    expect(found.advice).toContain(advice);
    const [listing] = found.stacks;
    expect(listing.rows[0].name).toBe('panic');
    expect(listing.rows.find(({ name }) => name === 'cmd_bug').place).toEqual(bugPlace('commit'));
    expect(callsOf(listing).slice(-3)).toEqual(['menu', 'kmain', '__start']);
  });

  it('knows a return address that was overwritten', async () => {
    expect(await only('smash')).toMatchObject({
      summary: 'The kernel returned from a function to the bad address 0x41414140, in overrun.',
      culprit: bugPlace('smash'),
    });
  });

  it('sees a store into the kernel’s code', async () => {
    const found = await only('scribble');
    expect(found.summary).toMatch(/^The kernel overwrote its own code, that of bug_null/);
    expect(found).toMatchObject({ culprit: bugPlace('scribble'), crashed: false, reason: 'idle' });
  });

  it('names the recursion that overflows a stack, and folds it', async () => {
    const found = await only('recurse');
    expect(found).toMatchObject({ kind: 'stack-overflow', crashed: true });
    expect(found.advice).toMatch(
      /\d+ nested calls of descend use [\d,]+ bytes, and the whole stack has 4,096/,
    );
    expect(found.culprit).toMatchObject(bugPlace('recurse'));
    expect(callsOf(found.stacks[0]).join(' ')).toMatch(
      /descend \(the frame above repeats \d+ more times\) recursing/,
    );
  });

  it('names the large array that overflowed a stack and has gone', async () => {
    const found = await only('hoard');
    expect(found).toMatchObject({
      summary: 'The kernel stack of thread "hoarder" overflowed.',
      culprit: bugPlace('hoard'),
    });
  });

  it('finds a cycle of locks behind a menu that still works', async () => {
    const found = await only('cycle');
    expect(found).toMatchObject({
      kind: 'deadlock',
      severity: 'error',
      culprit: bugPlace('second fork'),
      reason: 'idle',
    });
    expect(found.stacks.map(({ title }) => title).sort()).toEqual([
      'Thread "Ann" waits for lock "right fork", held by "Bob":',
      'Thread "Bob" waits for lock "left fork", held by "Ann":',
    ]);
  });

  it('says where each thread sleeps when all do', async () => {
    const found = await only('starve');
    expect(found).toMatchObject({ kind: 'deadlock', reason: 'stuck' });
    const waits = found.stacks.map(({ title, rows, focus }) => [title, rows[focus].place]);
    expect(waits).toContainEqual([
      'Thread "guest" and 1 more wait for semaphore "served":',
      bugPlace('dinner'),
    ]);
    expect(waits).toContainEqual([
      expect.stringMatching(/(menu|boot).*waits for semaphore "seated"/),
      bugPlace('starve'),
    ]);
  });

  it('points at an endless loop', async () => {
    expect(await only('spin')).toMatchObject({
      summary: 'The kernel is stuck in an endless loop in bug_spin.',
      culprit: bugPlace('spin'),
    });
  });

  it('blames the line that misuses the hardware', async () => {
    const found = await only('tlb');
    expect(found).toMatchObject({
      kind: 'hardware-misuse',
      summary: expect.stringContaining('TLB'),
      culprit: bugPlace('tlb'),
    });
  });

  it('names the first fault of an exception loop', async () => {
    const found = await only('nostack');
    expect(found).toMatchObject({ kind: 'exception-loop', culprit: bugPlace('nostack'), reason: 'fault' });
    expect(found.advice).toMatch(/The handler, common_exception/);
  });

  it('raises no alarm for threads that wait by design', async () => {
    expect(await diagnose(boot(), ['bug daemon'])).toMatchObject({ diagnoses: [], reason: 'idle' });
  });
}
