/* assert(claim) ends the program with a message if the claim is false. */
#ifndef _ASSERT_H_
#define _ASSERT_H_

void __assert_failed(const char *claim, const char *file, int line) __attribute__((__noreturn__));

#ifdef NDEBUG
#define assert(claim) ((void)0)
#else
#define assert(claim) ((claim) ? (void)0 : __assert_failed(#claim, __FILE__, __LINE__))
#endif

#endif
