/*
 * Starting the kernel, and stopping it.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <lamebus.h>
#include <menu.h>
#include <syscall.h>
#include <thread.h>
#include <vm.h>
#include <kern/errno.h>
#include <kern/unistd.h>
#include <machine/spl.h>

/* From vers.c, which each build writes afresh. */
extern const char buildconfig[];
extern const int buildversion;

void kmain(const char *bootargs) NORETURN;

static void greet(void)
{
	kprintf("\n");
	kprintf("IDE/161 teaching kernel, compatible with OS/161 1.11 (%s #%d)\n",
		buildconfig, buildversion);
	kprintf("This kernel belongs to Example Student\n");
	kprintf("\n");
}

/* Each step may use those before it. Interrupts are off until the last. */
static void boot(void)
{
	greet();
	coremap_bootstrap();
	thread_bootstrap();
	serial_bootstrap();
	console_bootstrap();
	timer_bootstrap();
	emufs_bootstrap();
	spl0();

	kprintf("%u KiB of RAM, %d KiB free\n\n",
		lamebus_ramsize() / 1024, coremap_free_pages() * (PAGE_SIZE / 1024));
}

/* Called by start.S. */
void kmain(const char *bootargs)
{
	/* The boot loader left the string in memory that is about to be reused. */
	static char commands[MENU_LINE_SIZE];

	if (strlen(bootargs) >= sizeof(commands)) {
		panic("The boot arguments are longer than %u characters\n", sizeof(commands) - 1);
	}
	strcpy(commands, bootargs);

	boot();
	menu(commands);
}

/* System/161 cannot restart itself, so every valid request turns it off. */
int sys_reboot(int how)
{
	if (how != RB_REBOOT && how != RB_HALT && how != RB_POWEROFF) {
		return EINVAL;
	}
	kprintf("Shutting down.\n");
	lamebus_poweroff();
}
