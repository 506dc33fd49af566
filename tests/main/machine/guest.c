/*
 * A very small kernel with the habits of real ones. Like OS/161 1.x it has room for one
 * key, so it garbles what is typed too early or too fast. Its commands are in obey().
 */
typedef unsigned word;

#define REG(slot, offset) (*(volatile word *)(0xbfe00000 + (slot) * 0x10000 + (offset)))
enum { SERIAL = 0, EMUFS = 1, DISK = 2, RANDOM = 28, TIMER = 29, TRACE = 30, BOARD = 31, BUFFER = 0x8000 };
enum { TICKS_PER_SECOND = 100, USER_PAGE = 0x20000 };

/* resume_user() runs a user program until the next interrupt, whose handler is just a return. */
__asm__(".section .vectors, \"ax\"\n.set noreorder\n"
	".globl __start\n__start: li $sp, 0x8001f000\n j main\n nop\n"
	".org 0x80\n jr $ra\n nop\n"
	"resume_user: li $t0, 0xff0c\n mtc0 $t0, $12\n jr $a0\n .word 0x42000010\n"
	"user_code:\n"
	"1: b 1b\n nop\n"
	/* Counts in memory, and shows nothing of that in its registers. */
	"lw $t0, 0x1800($0)\n addiu $t0, $t0, 1\n sw $t0, 0x1800($0)\n b 1b\n li $t0, 0\n"
	".set reorder\n.text");
void resume_user(word pc);
extern word user_code[];
enum { SPINNER = 0x1000, WORKER = 0x1008 };
#define USER_COUNT (*(volatile word *)(0x80000000 + USER_PAGE + 0x800))

static volatile word ticks, alarm, keys, key, polling, user_pc, counter;

static void put(char c)
{
	REG(SERIAL, 0) = c;
	while (!(REG(SERIAL, 4) & 2));
	REG(SERIAL, 4) = 0;
}

static void say(const char *text) { while (*text) put(*text++); }

static void say_hex(word value)
{
	for (int shift = 28; shift >= 0; shift -= 4) put("0123456789abcdef"[value >> shift & 15]);
	put('\n');
}

static void yield(void)
{
	if (user_pc) resume_user(user_pc);
	else if (!polling) __asm__ volatile(".word 0x42000020");
	if (REG(SERIAL, 8) & 2) {
		key = REG(SERIAL, 0);
		keys++;
		REG(SERIAL, 8) = 1;
	}
	if (REG(TIMER, 12) && ++ticks == alarm) say("late\n");
	if (user_pc == WORKER && USER_COUNT == 200) {
		say("worked\n");
		user_pc = SPINNER;
	}
}

static void sleep(word seconds)
{
	for (word end = ticks + seconds * TICKS_PER_SECOND; ticks != end;) yield();
}

static void read_line(char *line, int echo)
{
	for (;;) {
		while (!keys) yield();
		keys--;
		char c = key == '\r' ? '\n' : key;
		if (echo) put(c);
		if (c == '\n') break;
		*line++ = c;
	}
	*line = 0;
}

static void start_user(word pc)
{
	for (int i = 0; i < 8; i++) ((volatile word *)(0x80000000 + USER_PAGE))[i] = user_code[i];
	__asm__ volatile("mtc0 %0, $10\n mtc0 %1, $2\n mtc0 $0, $0\n nop\n nop\n tlbwi" :: "r"(SPINNER), "r"(USER_PAGE | 0x600));
	user_pc = pc;
}

static void disk(word command, word sector)
{
	REG(DISK, 8) = sector;
	REG(DISK, 4) = command;
	while (REG(DISK, 4) & 1) yield();
	REG(DISK, 4) = 0;
}

/* Adds one to the count that fills a sector, and prints it once the disk has it. */
static void bump_sector(void)
{
	disk(1, 0);
	word count = REG(DISK, BUFFER) + 1;
	for (int at = 0; at < 512; at += 4) REG(DISK, BUFFER + at) = count;
	disk(3, 0);
	say_hex(count);
}

static void emufs(word operation, word offset, word length)
{
	REG(EMUFS, 4) = offset;
	REG(EMUFS, 8) = length;
	REG(EMUFS, 12) = operation;
	while (!REG(EMUFS, 16)) yield();
	REG(EMUFS, 16) = 0;
}

/* Adds four bytes to the file "log", and prints how long it was. */
static void append_log(void)
{
	REG(EMUFS, 0) = 0;
	REG(EMUFS, BUFFER) = 0x6c6f6700;
	emufs(2, 0, 3);
	emufs(8, 0, 0);
	word size = REG(EMUFS, 8);
	emufs(7, size, 4);
	say_hex(size);
}

static int is(const char *a, const char *b)
{
	while (*a && *a == *b) a++, b++;
	return *a == *b;
}

static void obey(char *line)
{
	if (is(line, "sleep")) sleep(20), say("woke\n");
	if (is(line, "later")) alarm = ticks + 5 * TICKS_PER_SECOND;
	if (is(line, "secret")) sleep(10), read_line(line, 0), say(line), put('\n');
	if (is(line, "poll")) polling = 1;
	if (is(line, "spinner")) start_user(SPINNER);
	if (is(line, "worker")) start_user(WORKER);
	if (is(line, "hang")) for (;;) yield();
	if (is(line, "loop")) for (;;);
	if (is(line, "count")) for (word n = 0;; n++) counter = n;
	if (is(line, "flood")) for (;;) say("0123456789\n");
	if (is(line, "dumps")) for (;;) REG(TRACE, 12) = 0;
	if (is(line, "fast")) REG(TIMER, 16) = 4;
	if (is(line, "random")) say_hex(REG(RANDOM, 0));
	if (is(line, "time")) say_hex(REG(TIMER, 0));
	if (is(line, "ticks")) say_hex(ticks);
	if (is(line, "bump")) bump_sector();
	if (is(line, "bumps")) for (;;) bump_sector();
	if (is(line, "log")) append_log();
	if (is(line, "misuse")) REG(DISK, 4) = 99;
	if (is(line, "panic")) REG(TRACE, 16) = 0;
	if (is(line, "q") || is(line, "panic")) for (REG(BOARD, 0x7e08) = 0;;) yield();
}

void main(char *arguments)
{
	static char line[4096];
	__asm__ volatile("mtc0 $0, $12");
	REG(SERIAL, 8) = 1;
	REG(TIMER, 8) = 1;
	REG(TIMER, 16) = 1000000 / TICKS_PER_SECOND;
	for (obey(arguments);; obey(line)) {
		say("> ");
		read_line(line, 1);
	}
}
