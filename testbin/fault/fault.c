/*
 * fault KIND
 *
 * Breaks one of the processor's rules on purpose. The kernel should end the
 * program with a message, and carry on. With no KIND it lists them.
 */
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* volatile, so that the compiler cannot see what is coming and leave it out. */
static volatile int zero = 0;
static volatile int result;

static void read_null(void)
{
	int *volatile pointer = NULL;

	result = *pointer;
}

static void write_null(void)
{
	int *volatile pointer = NULL;

	*pointer = 161;
}

static void write_code(void)
{
	*(volatile int *)write_code = 0;
}

static void read_kernel(void)
{
	result = *(volatile int *)0x80000000;
}

static void read_misaligned(void)
{
	int *volatile pointer = (int *)((char *)&result + 1);

	result = *pointer;
}

static void call_nowhere(void)
{
	void (*volatile function)(void) = (void (*)(void))0x40000000;

	function();
}

static void exhaust_stack(void)
{
	volatile char ballast[1024];

	ballast[0] = 1;
	if (zero == 0) {
		exhaust_stack();
	}
	result = ballast[0];
}

static void divide_by_zero(void)
{
	result = 161 / zero;
}

/* C compilers use addu, which wraps round. add traps. */
static void overflow(void)
{
	__asm__ volatile("add %0, %1, %1" : "=r"(result) : "r"(INT_MAX));
}

static void illegal_instruction(void)
{
	__asm__ volatile(".word 0x7c000000");
}

static void read_status_register(void)
{
	__asm__ volatile("mfc0 %0, $12; nop" : "=r"(result));
}

static const struct {
	const char *name;
	void (*commit)(void);
	const char *help;
} kinds[] = {
	{ "null",       read_null,            "Read through a null pointer" },
	{ "write",      write_null,           "Write through a null pointer" },
	{ "readonly",   write_code,           "Write to the program's own code" },
	{ "kernel",     read_kernel,          "Read the kernel's memory" },
	{ "align",      read_misaligned,      "Read a word at an odd address" },
	{ "jump",       call_nowhere,         "Call a function that is not there" },
	{ "stack",      exhaust_stack,        "Recurse without end" },
	{ "divide",     divide_by_zero,       "Divide by zero" },
	{ "overflow",   overflow,             "Overflow a signed addition" },
	{ "illegal",    illegal_instruction,  "Execute a word that is no instruction" },
	{ "privileged", read_status_register, "Execute a kernel-only instruction" },
};

#define NKINDS (sizeof(kinds) / sizeof(kinds[0]))

int main(int argc, char **argv)
{
	size_t i;

	for (i = 0; argc == 2 && i < NKINDS; i++) {
		if (strcmp(argv[1], kinds[i].name) == 0) {
			kinds[i].commit();
			errx(1, "fault: %s did not trap", kinds[i].name);
		}
	}

	printf("Usage: fault KIND\n");
	for (i = 0; i < NKINDS; i++) {
		printf("  %-11s %s\n", kinds[i].name, kinds[i].help);
	}
	return 2;
}
