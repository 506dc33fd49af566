/*
 * The serial port, which is the keyboard and the screen.
 *
 * For output, putch waits for the port with interrupts off. It needs no threads
 * or memory, so it works from the first line of kmain to the last of panic.
 * Input is driven by interrupts: keys collect in a ring until getch wants them.
 */
#include <types.h>
#include <lib.h>
#include <dev.h>
#include <lamebus.h>
#include <thread.h>
#include <machine/spl.h>

#define REG_CHARACTER 0
#define REG_SENDER    4
#define REG_RECEIVER  8

/* Bits of REG_SENDER and REG_RECEIVER. */
#define INTERRUPT_WHEN_DONE 1
#define DONE                2

#define RING_SIZE 256

static char ring[RING_SIZE];

/* Totals since boot. Their difference is the number of keys in the ring. */
static unsigned keys_stored, keys_taken;

static int serial_slot(void)
{
	static int slot = LAMEBUS_NO_SLOT;

	if (slot == LAMEBUS_NO_SLOT) {
		slot = lamebus_find(LAMEBUS_SERIAL);
	}
	if (slot == LAMEBUS_NO_SLOT) {
		panic("sys161.conf has no serial device\n");
	}
	return slot;
}

void putch(int ch)
{
	int slot = serial_slot();
	int spl = splhigh();

	/* The interrupt only ends cpu_wait. It is withdrawn before it can be taken. */
	lamebus_write(slot, REG_SENDER, INTERRUPT_WHEN_DONE);
	lamebus_write(slot, REG_CHARACTER, (unsigned char)ch);
	while (!(lamebus_read(slot, REG_SENDER) & DONE)) {
		cpu_wait();
	}
	lamebus_write(slot, REG_SENDER, 0);
	splx(spl);
}

/* The interrupt handler: moves the port's key, if it has one, to the ring. */
static void receive_key(void)
{
	int slot = serial_slot();

	if (!(lamebus_read(slot, REG_RECEIVER) & DONE)) {
		return;
	}
	if (keys_stored - keys_taken == RING_SIZE) {
		/* Leave it in the port, silenced, until getch has made room. */
		lamebus_write(slot, REG_RECEIVER, DONE);
		return;
	}
	lamebus_write(slot, REG_RECEIVER, INTERRUPT_WHEN_DONE);
	ring[keys_stored++ % RING_SIZE] = lamebus_read(slot, REG_CHARACTER);
	thread_wakeup(ring);
}

int getch(void)
{
	int spl = splhigh();
	unsigned char key;

	while (keys_taken == keys_stored) {
		thread_sleep(ring);
	}
	key = ring[keys_taken++ % RING_SIZE];
	receive_key();
	splx(spl);
	return key;
}

void serial_bootstrap(void)
{
	int slot = serial_slot();

	/* Keep DONE as it is: a key may have come already. */
	lamebus_set_handler(slot, receive_key);
	lamebus_write(slot, REG_RECEIVER, lamebus_read(slot, REG_RECEIVER) | INTERRUPT_WHEN_DONE);
}
