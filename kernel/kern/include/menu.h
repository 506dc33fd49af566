/* The kernel's command prompt. */
#ifndef _MENU_H_
#define _MENU_H_

#include <lib.h>

#define MENU_LINE_SIZE 1024

/* Runs the boot arguments as commands, then prompts for more, for ever. */
void menu(char *bootargs) NORETURN;

#endif
