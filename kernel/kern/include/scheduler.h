/* Choosing the thread that runs next. Call these with interrupts off. */
#ifndef _SCHEDULER_H_
#define _SCHEDULER_H_

struct thread;

/* Puts a thread at the back of the run queue. */
void make_runnable(struct thread *thread);

/* Takes the thread at the front, idling until there is one. */
struct thread *scheduler(void);

/* Ends the current thread's turn once the present interrupt has been handled. */
void scheduler_end_turn(void);

/* Called on the way out of each interrupt, to act on scheduler_end_turn. */
void scheduler_preempt(void);

#endif
