/*
 * LAMEbus, the machine's only bus. Each of its 32 slots can hold a card, whose
 * registers are 32-bit words at fixed offsets within the slot.
 */
#ifndef _LAMEBUS_H_
#define _LAMEBUS_H_

#include <lib.h>

#define LAMEBUS_TIMER  2
#define LAMEBUS_SERIAL 4
#define LAMEBUS_EMUFS  7

#define LAMEBUS_NO_SLOT (-1)

/* The slot of the first card of a kind, or LAMEBUS_NO_SLOT. */
int lamebus_find(u_int32_t kind);

u_int32_t lamebus_read(int slot, u_int32_t offset);
void lamebus_write(int slot, u_int32_t offset, u_int32_t value);

/* Where a buffer on a card can be reached, in whole words only. */
volatile u_int32_t *lamebus_buffer(int slot, u_int32_t offset);

/* A handler runs with interrupts off. It must quiet its card and not sleep. */
void lamebus_set_handler(int slot, void (*handler)(void));

/* Calls the handler of each card that is asking for attention. */
void lamebus_interrupt(void);

size_t lamebus_ramsize(void);
void lamebus_poweroff(void) NORETURN;

#endif
