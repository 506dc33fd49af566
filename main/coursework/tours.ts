// The two paths that a student must understand before adding a system call.
import type { Tour } from '../protocol/coursework';
import type { Landmark } from './assignment/format';
import { findPlace } from './landmarks';
import type { Sources } from './sources';

/** The stop is the symbol's definition, unless landmarks follow. */
type Stop = [symbol: string, text: string, ...landmarks: Landmark[]];

const stubFile = 'lib/libc/syscalls-mips.S';

const toUserMode: Stop[] = [
  [
    'menu',
    'After booting, the kernel stays in this loop. It prints the prompt and reads a line, such as `p testbin/palin`.',
  ],
  ['menu_execute', 'A line can hold several commands. This cuts it at each `;` and runs the pieces in turn.'],
  [
    'cmd_dispatch',
    'The command is split into words, and its first word is looked up in `cmdtable`. The row for `p` names `cmd_prog`.',
  ],
  ['cmd_prog', 'This drops the word `p`, which leaves the path of the program and its arguments.'],
  ['common_prog', 'The menu must outlive the program, so the program gets a thread of its own.'],
  [
    'thread_fork',
    'The new thread gets a kernel stack and a place in the run queue. It starts once the scheduler picks it.',
  ],
  ['cmd_progthread', 'The new thread begins here, still in kernel mode and with no user memory.'],
  [
    'runprogram',
    "This opens the program's file, makes an address space for it, loads it and gives it a stack. It returns only if something fails.",
  ],
  [
    'load_elf',
    "The file's headers say which bytes belong at which addresses, and where the first instruction is.",
  ],
  [
    'md_usermode',
    'The only way into user mode is to return from an exception. So this makes up a trapframe, as if the program had trapped at its first instruction.',
  ],
  [
    'asm_usermode',
    'The registers are loaded from that trapframe, and `rfe` puts the processor in user mode. The program runs `__start`, which calls `main`.',
  ],
];

const throughACall: Stop[] = [
  [
    'SYSCALL',
    'A program calls `reboot` like any function, with its arguments in a0 to a3. That function is a stub made by this macro. It only puts the number of the call in v0.',
    { file: stubFile, text: '#define SYSCALL' },
  ],
  [
    'SYS_reboot',
    'The numbers come from here. Each line between the markers becomes a stub, and the kernel includes the same file, so the two sides agree.',
    { file: 'kern/include/kern/callno.h', text: 'SYS_reboot' },
  ],
  [
    '__syscall',
    'Every stub jumps here. The `syscall` instruction raises an exception, which switches to kernel mode.',
    { file: stubFile, symbol: '__syscall' },
  ],
  [
    'common_exception',
    "The kernel moves to the thread's kernel stack and saves the program's registers there, as a `struct trapframe`.",
  ],
  [
    'mips_trap',
    'Interrupts, faults and system calls all arrive here. The cause `EX_SYS` leads on to `mips_syscall`.',
    { symbol: 'mips_trap', text: 'EX_SYS' },
  ],
  [
    'mips_syscall',
    "The number in `tf_v0` picks a case, which passes `tf_a0` to `tf_a3` on to a handler. Your calls' cases go here.",
    { symbol: 'mips_syscall', text: 'switch' },
  ],
  [
    'sys_reboot',
    'A handler is an ordinary kernel function. It returns 0 or an error code. One that has a result for the program stores it through a pointer to `retval`.',
  ],
  [
    'tf_epc',
    'The answer goes into the saved registers: v0 holds the result or the error code, and a3 says which. Adding 4 to `tf_epc` steps over the `syscall` instruction.',
    { symbol: 'mips_syscall', text: 'tf_epc +=' },
  ],
  [
    'exception_return',
    'The saved registers are loaded again, with the new v0 and a3, and the processor goes back to user mode.',
  ],
  [
    'errno',
    'Back in the stub. If a3 is 0, v0 is the result. If not, the stub stores v0 in `errno` and returns -1.',
    { file: stubFile, symbol: '__syscall', text: 'errno' },
  ],
];

/** A stop that this tree does not have is left out. */
export function findTours(sources: Sources): Tour[] {
  const tour = (title: string, stops: Stop[]): Tour => ({
    title,
    stops: stops.flatMap(([symbol, text, ...landmarks]) => {
      const place = findPlace(sources, landmarks.length > 0 ? landmarks : [{ symbol }]);
      return place ? { symbol, text, place } : [];
    }),
  });
  return [tour('From the menu to user mode', toUserMode), tour('A system call and back', throughACall)];
}
