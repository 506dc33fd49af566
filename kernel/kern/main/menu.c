/*
 * The kernel's command prompt.
 *
 * A line holds commands separated by semicolons, and a command is words
 * separated by spaces. To add one, write a function like those below, which
 * returns 0 or an error code, and give it a row in cmdtable.
 */
#include <types.h>
#include <lib.h>
#include <menu.h>
#include <program.h>
#include <syscall.h>
#include <test.h>
#include <thread.h>
#include <kern/errno.h>
#include <kern/unistd.h>
#include <machine/spl.h>

#define MAX_WORDS (1 + PROGRAM_MAX_ARGS)

/* The new thread of a program starts here. */
static void cmd_progthread(void *words, unsigned long nargs)
{
	char **args = words;
	int err = runprogram(nargs, args);

	/* runprogram comes back only if the program could not be started. */
	kprintf("Cannot run %s: %s\n", args[0], strerror(err));
}

/* Runs a program in a thread of its own. Waiting for it also keeps args alive. */
static int common_prog(int nargs, char **args)
{
	struct thread *thread;
	int spl = splhigh();
	int err = thread_fork(args[0], args, nargs, cmd_progthread, &thread);

	if (!err) {
		thread_join(thread);
	}
	splx(spl);
	return err;
}

static int cmd_prog(int nargs, char **args)
{
	if (nargs == 1) {
		kprintf("Name a program, for example: p testbin/palin\n");
		return 0;
	}
	return common_prog(nargs - 1, &args[1]);
}

static int cmd_kheapstats(int nargs, char **args)
{
	(void)nargs;
	(void)args;
	kheap_printstats();
	return 0;
}

static int cmd_panic(int nargs, char **args)
{
	(void)nargs;
	(void)args;
	panic("Asked for at the menu\n");
}

static int cmd_quit(int nargs, char **args)
{
	(void)nargs;
	(void)args;
	return sys_reboot(RB_POWEROFF);
}

static int cmd_help(int nargs, char **args);

static const struct command {
	const char *name;
	int (*run)(int nargs, char **args);
	const char *help;
} cmdtable[] = {
	{ "?",     cmd_help,       "Show this list" },
	{ "p",     cmd_prog,       "Run a program: p PROGRAM [ARGS]" },
	{ "kh",    cmd_kheapstats, "Show how much memory is in use" },
	{ "tt1",   threadtest,     "Test threads and preemption" },
	{ "sy1",   semtest,        "Test semaphores" },
	{ "sy2",   locktest,       "Test locks" },
	{ "sy3",   cvtest,         "Test condition variables" },
	{ "km1",   malloctest,     "Test the kernel heap" },
	{ "panic", cmd_panic,      "Stop the kernel with a panic" },
	{ "q",     cmd_quit,       "Turn the machine off" },
};

static int cmd_help(int nargs, char **args)
{
	size_t i;

	(void)nargs;
	(void)args;
	for (i = 0; i < ARRAY_LENGTH(cmdtable); i++) {
		const char *help = cmdtable[i].help;

		kprintf("  %-6s %s\n", cmdtable[i].name, help != NULL ? help : "");
	}
	return 0;
}

static const struct command *find_command(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_LENGTH(cmdtable); i++) {
		if (strcmp(cmdtable[i].name, name) == 0) {
			return &cmdtable[i];
		}
	}
	return NULL;
}

/* Cuts the next piece off the front of *rest. Returns NULL when none is left. */
static char *next_piece(char **rest, const char *separators)
{
	return strtok_r(NULL, separators, rest);
}

/* Runs one command. */
static void cmd_dispatch(char *text)
{
	char *words[MAX_WORDS + 1];
	const struct command *command;
	int nwords = 0, err;

	while ((words[nwords] = next_piece(&text, " \t")) != NULL) {
		if (++nwords > MAX_WORDS) {
			kprintf("A command can have at most %d words.\n", MAX_WORDS);
			return;
		}
	}
	if (nwords == 0) {
		return;
	}

	command = find_command(words[0]);
	if (command == NULL) {
		kprintf("%s: no such command. Type ? for a list.\n", words[0]);
		return;
	}
	err = command->run(nwords, words);
	if (err) {
		kprintf("%s failed: %s\n", words[0], strerror(err));
	}
}

/* Runs each command of a line. Boot arguments are shown, as nobody typed them. */
static void menu_execute(char *line, int show)
{
	char *text;

	while ((text = next_piece(&line, ";")) != NULL) {
		while (*text == ' ') {
			text++;
		}
		if (show && *text != '\0') {
			kprintf("OS/161 kernel: %s\n", text);
		}
		cmd_dispatch(text);
	}
}

void menu(char *bootargs)
{
	static char line[MENU_LINE_SIZE];

	menu_execute(bootargs, 1);
	for (;;) {
		kprintf("OS/161 kernel [? for menu]: ");
		kgets(line, sizeof(line));
		menu_execute(line, 0);
	}
}
