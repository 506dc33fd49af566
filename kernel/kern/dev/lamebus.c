/*
 * The bus: finding cards, reaching their registers and routing interrupts.
 *
 * Each slot owns 64 KiB of addresses. The last slot holds the bus controller,
 * whose space has 1 KiB describing each slot, and a few registers of its own.
 */
#include <types.h>
#include <lib.h>
#include <lamebus.h>
#include <machine/spl.h>
#include <machine/vm.h>

#define BUS_BASE  (MIPS_KSEG1 + 0x1fe00000)
#define SLOT_SIZE 0x10000
#define NSLOTS    32

#define CONTROLLER 31
#define REG_VENDOR(slot) ((slot) * 0x400)
#define REG_KIND(slot)   ((slot) * 0x400 + 4)
#define REG_RAMSIZE      0x7e00
#define REG_INTERRUPTING 0x7e04	/* one bit for each slot */
#define REG_POWER        0x7e08

#define VENDOR_SYS161 1

#define REGISTER(slot, offset) \
	(*(volatile u_int32_t *)(BUS_BASE + (slot) * SLOT_SIZE + (offset)))

static void (*handlers[NSLOTS])(void);

u_int32_t lamebus_read(int slot, u_int32_t offset)
{
	return REGISTER(slot, offset);
}

void lamebus_write(int slot, u_int32_t offset, u_int32_t value)
{
	REGISTER(slot, offset) = value;
}

volatile u_int32_t *lamebus_buffer(int slot, u_int32_t offset)
{
	return &REGISTER(slot, offset);
}

int lamebus_find(u_int32_t kind)
{
	int slot;

	for (slot = 0; slot < NSLOTS; slot++) {
		if (lamebus_read(CONTROLLER, REG_VENDOR(slot)) == VENDOR_SYS161 &&
		    lamebus_read(CONTROLLER, REG_KIND(slot)) == kind) {
			return slot;
		}
	}
	return LAMEBUS_NO_SLOT;
}

void lamebus_set_handler(int slot, void (*handler)(void))
{
	assert(slot >= 0 && slot < NSLOTS);
	assert(handlers[slot] == NULL);
	handlers[slot] = handler;
}

void lamebus_interrupt(void)
{
	u_int32_t asking = lamebus_read(CONTROLLER, REG_INTERRUPTING);
	int slot;

	for (slot = 0; asking != 0; slot++, asking >>= 1) {
		if (asking & 1) {
			assert(handlers[slot] != NULL);
			handlers[slot]();
		}
	}
}

size_t lamebus_ramsize(void)
{
	return lamebus_read(CONTROLLER, REG_RAMSIZE);
}

void lamebus_poweroff(void)
{
	splhigh();
	lamebus_write(CONTROLLER, REG_POWER, 0);

	/* The power takes a few milliseconds to go. */
	cpu_halt();
}
