// The smallest trees of each family that build and boot, and ways to build and boot them.
import { basename, join } from 'node:path';
import { startMachine } from '../../main/machine';
import { prepareToBoot } from '../../main/run/boot';
import { Builder } from '../../toolchain';
import { scratchFolder, writeFiles } from '../support/folders';

const support = `#define REGISTER(address) (*(volatile unsigned *)(address))
static void say(const char *text)
{
	for (; *text; text++) {
		REGISTER(0xbfe00000) = *text;
		while (!(REGISTER(0xbfe00004) & 2));
		REGISTER(0xbfe00004) = 0;
	}
}
`;

/** The text of a kernel's main.c. The machine powers off when `body` ends. */
export const kernelMain = (body, top = '') => `#include <lib.h>\n${top}\nvoid kmain(void)\n{\n${body}\n}\n`;

const start = (extra = '') => `	.globl __start
__start:
	li $29, 0x80060000
${extra}	jal kmain
	lui $8, 0xbfff
	sw $0, 0x7e08($8)
1:	b 1b
`;

const callNumbers = '/*CALLBEGIN*/\n#define SYS_leave 0\n/*CALLEND*/\n';
const stubTemplate = '#define SYSCALL(name, number) .globl name; name: li $2, number; syscall; jr $31\n';
const crt0 = '\t.globl __start\n__start:\n\tjal main\n';
const hello = '#include <unistd.h>\nint main(void) { leave(); return 0; }\n';

export const classicProgram = (name, extra = '') =>
  `PROG=${name}\nSRCS=$(PROG).c\nBINDIR=/testbin\ninclude ../../defs.mk\n${extra}\ninclude ../../mk/prog.mk\n`;

export const classic = {
  Makefile: 'all:\n\t(cd lib && $(MAKE) $@)\n\t(cd testbin && $(MAKE) $@)\n',
  'defs.mk': 'OSTREE=/home/someone else/root\nCC=cs161-gcc\nKCFLAGS=-Werror\nCFLAGS=-O2\n',
  'mk/prog.mk': `OBJS+=$(SRCS:.c=.o)
all: $(PROG)
$(PROG): $(OBJS)
	$(CC) $(LDFLAGS) $(OSTREE)/lib/crt0.o $(OBJS) $(LIBS) -lc -o $@
.c.o:
	$(CC) -I$(OSTREE)/include $(CFLAGS) -c $<
include depend.mk
`,
  'include/unistd.h': '#include <kern/callno.h>\nvoid leave(void);\n',
  'lib/Makefile': 'all:\n\tfor d in crt0 libc; do $(MAKE) -C $$d; done\n',
  'lib/crt0/Makefile': 'crt0.o: $(PLATFORM)-crt0.S\n\t$(CC) -c $< -o $@\n',
  'lib/crt0/mips-crt0.S': crt0,
  'lib/libc/Makefile':
    'LIB=c\nSRCS+=syscalls.S\nsyscalls.S: ../../kern/include/kern/callno.h syscalls-mips.S\n\t./make-stubs > $@\n',
  'lib/libc/syscalls-mips.S': stubTemplate,
  'testbin/Makefile': 'all:\n\t(cd hello && $(MAKE) $@)\n',
  'testbin/hello/Makefile': classicProgram('hello'),
  'testbin/hello/hello.c': hello,
  'kern/conf/ASST0': 'arch mips\ninclude conf/conf.kern\ndebug\n',
  'kern/conf/conf.kern': 'defoption loud\nfile arch/mips/mips/start.S\nfile main/main.c # the rest\n',
  'kern/arch/mips/mips/start.S': start(),
  'kern/arch/mips/include/board.h': '#define BOARD "mips"\n',
  'kern/include/kern/callno.h': callNumbers,
  'kern/include/lib.h': support,
  'kern/main/main.c': kernelMain('say("hello " BOARD);', '#include <machine/board.h>'),
};

/** 2.x, or with `user` and a version of 1.99, its forerunner. */
export function modern(user = 'userland', version = '2.0.3') {
  const head = (top) => `TOP=${top}\n.include "$(TOP)/mk/os161.config.mk"\n`;
  return {
    Makefile: `${head('.')}all: build\nbuild:\n\t(cd ${user} && $(MAKE) build)\n`,
    'mk/os161.config.mk': `CFLAGS=-O2 -Werror -std=gnu99
KCFLAGS=$(KDEBUG) -std=gnu99 -ffixed-23
.-include "$(TOP)/defs.mk"
MORECFLAGS=-I$(INSTALLTOP)/include
`,
    'mk/os161.kernel.mk': `KCFLAGS+=-I$(KTOP)/include -I. -Iincludelinks
.if exists($(KTOP)/arch/$(MACHINE)/conf/ldscript)
KLDFLAGS+=-T $(KTOP)/arch/$(MACHINE)/conf/ldscript
.endif
`,
    'mk/os161.prog.mk': `.for source in $(SRCS:M*.c)
OBJS+=$(MYBUILDDIR)/$(source:T:R).o
$(MYBUILDDIR)/$(source:T:R).o: $(source)
	$(CC) $(CFLAGS) $(MORECFLAGS) -DFROM_RULE -c $(source) -o $(.TARGET)
.endfor
$(MYBUILDDIR)/$(PROG): $(OBJS)
	$(LDCC) $(INSTALLTOP)/lib/crt0.o $(OBJS) -lc -o $(.TARGET)
`,
    [`${user}/Makefile`]: `${head('..')}SUBDIRS=lib/crt0 lib/libc .WAIT testbin/hello
INCLUDES=include include
INCLUDELINKS=$(MACHINE) include/kern/machine
`,
    [`${user}/include/unistd.h`]: '#include <kern/machine/word.h>\nvoid leave(void);\n',
    [`${user}/lib/crt0/Makefile`]: `${head('../../..')}SRCS=$(MACHINE)/crt0.S\n`,
    [`${user}/lib/crt0/mips/crt0.S`]: crt0,
    [`${user}/lib/libc/Makefile`]: `${head('../../..')}LIB=c
SRCS=$(MYBUILDDIR)/syscalls.S
$(MYBUILDDIR)/syscalls.S: $(INSTALLTOP)/include/kern/syscall.h
$(MYBUILDDIR)/syscalls.S: stubs.S
	./make-stubs > $@
`,
    [`${user}/lib/libc/stubs.S`]: stubTemplate,
    [`${user}/testbin/hello/Makefile`]: `${head('../../..')}PROG=hello\nSRCS=hello.c\nBINDIR=/testbin\n.include "$(TOP)/mk/os161.prog.mk"\n`,
    [`${user}/testbin/hello/hello.c`]: `#ifdef FROM_RULE\n${hello}#endif\n`,
    'kern/Makefile': `${head('..')}INCLUDES=include/kern include/kern arch/mips/include/kern include/kern/$(MACHINE)\n`,
    'kern/conf/config': 'flags="-g -Og"\n',
    'kern/conf/DUMBVM': 'include conf/conf.kern\ndebug\n',
    'kern/conf/conf.kern':
      'platform sys161 file arch/sys161/start.S\nmachine sparc file absent.c\nfile main/main.c\n',
    'kern/arch/mips/conf/ldscript':
      'ENTRY(__start)\nSECTIONS { . = 0x80000200; .text : { *(.text) } .data : { *(.data) } .bss : { *(.bss) } }\n',
    'kern/arch/mips/include/current.h': 'register const char *curthread __asm("$23");\n',
    'kern/arch/mips/include/kern/word.h': '#define s7 $23\n#define gp $28\n',
    'kern/arch/sys161/start.S': `#include <kern/machine/word.h>\n${start('\tla s7, first_thread\n\tli gp, 0\n')}`,
    'kern/include/kern/syscall.h': callNumbers,
    'kern/include/version.h': `#define BASE_VERSION "${version}"\n`,
    'kern/include/lib.h': support,
    'kern/main/main.c': kernelMain(
      'for (int turn = 0; turn < 2; turn++) say(curthread);\n__asm volatile(".set push; .set volatile; .set pop");',
      '#include <machine/current.h>\nconst char first_thread[] = "thread ";',
    ),
  };
}

/** Writes a tree. A file whose content is undefined is left out. */
export function makeTree(files, folder = scratchFolder()) {
  writeFiles(folder, Object.fromEntries(Object.entries(files).filter(([, text]) => text !== undefined)));
  const builder = new Builder({ sourceDir: folder, stateDir: join(folder, '.ide161') });
  return {
    folder,
    builder,
    write: (changes) => writeFiles(folder, changes),
    build: (programs = [], options = {}) => builder.build({ programs, ...options }),
  };
}

export const problems = ({ diagnostics }) =>
  diagnostics.map(({ file, line, severity, message }) => `${file}:${line}: ${severity}: ${message}`);

/** What a built kernel prints. */
export async function boot(build, lines = []) {
  if (!build.ok) throw new Error(problems(build).join('\n'));
  prepareToBoot(build);
  let text = '';
  const onOutput = (bytes) => void (text += Buffer.from(bytes).toString());
  await startMachine({
    root: build.root,
    kernel: basename(build.kernel),
    lines,
    timeoutSeconds: 100,
    onOutput,
  }).finished;
  return text.replaceAll('\r', '');
}
