/** System/161 and `load_elf` refuse the program header that this section would get. */
const discarded = '/DISCARD/ : { *(.MIPS.abiflags) *(.eh_frame) *(.pdr) }';

/** dumbvm takes two segments and no more, and some kernels rely on gcc's order of the headers. */
export const programScript = `ENTRY(__start)
PHDRS {
  reginfo 0x70000000 FLAGS(4);
  text PT_LOAD FILEHDR PHDRS FLAGS(5);
  data PT_LOAD FLAGS(6);
}
SECTIONS {
  . = 0x400000 + SIZEOF_HEADERS;
  /* Written out, since lld would give its own .reginfo a second header. */
  .registers : { . += 20; LONG(_gp) } :reginfo :text
  /DISCARD/ : { *(.reginfo) }
  .text : { *(.text .text.*) } :text
  PROVIDE(_etext = .);
  PROVIDE(etext = .);
  .rodata : { *(.rodata .rodata.*) } :text
  . = 0x10000000;
  /* The padding keeps the segment from being empty. */
  .data : { *(.data .data.* .sdata .sdata.* .got) . = ALIGN(16) + 16; } :data
  _gp = . + 0x7ff0;
  PROVIDE(_edata = .);
  PROVIDE(edata = .);
  PROVIDE(__bss_start = .);
  .bss : { *(.sbss .sbss.* .scommon .bss .bss.* COMMON) } :data
  PROVIDE(_end = .);
  PROVIDE(end = .);
  ${discarded}
}
`;

const plainKernelScript = `ENTRY(__start)
SECTIONS {
  .text : { *(.text .text.*) }
  _etext = .;
  .rodata : { *(.rodata .rodata.*) }
  .reginfo : { *(.reginfo) }
  .data : { *(.data .data.* .sdata .got) }
  _gp = ALIGN(16) + 0x7ff0;
  .bss : { *(.sbss .bss .bss.* COMMON) }
  _end = .;
}`;

export const kernelAddress = '0x80001000';

export function kernelScript(own: string = plainKernelScript): string {
  return `${own}\nSECTIONS { ${discarded} }\n`;
}

const withoutComments = (script: string): string => script.replace(/\/\*[^]*?(\*\/|$)/g, '');

export const setsAddress = (script: string): boolean => /\b0x[89a]\w{7}\b/i.test(withoutComments(script));

/** These commands would make the linker read or write files of the script's choosing. */
export const fileCommandIn = (script: string): string | undefined =>
  /\b(INCLUDE|INPUT|GROUP|OUTPUT|SEARCH_DIR|STARTUP)\b/.exec(withoutComments(script))?.[0];

/** Whether a course's script for programs asks for the addresses that ours gives. */
export const placesLikeOurs = (script: string): boolean =>
  (withoutComments(script).match(/\b0x\w{6,}/g) ?? []).every((address) =>
    [0x400000, 0x10000000].includes(Number(address)),
  );
