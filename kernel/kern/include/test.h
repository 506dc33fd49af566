/* The kernel's self-tests. Each is a menu command, and panics if it fails. */
#ifndef _TEST_H_
#define _TEST_H_

int threadtest(int nargs, char **args);
int semtest(int nargs, char **args);
int locktest(int nargs, char **args);
int cvtest(int nargs, char **args);
int malloctest(int nargs, char **args);

#define TEST_THREADS 8

/* Runs work(0) to work(TEST_THREADS - 1), each in a thread, and waits for all. */
void test_run_threads(const char *name, void (*work)(int number));

#endif
