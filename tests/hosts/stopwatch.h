/* Times the stretches in which neither the extension nor SQLite looks for an interrupt, in the
 * thread's CPU time, which other work on the machine hardly changes. A first run finds the longest,
 * and a second is interrupted just as that begins. */
#ifndef HOSTS_STOPWATCH_H
#define HOSTS_STOPWATCH_H

#include "rig.h"

enum { ALLOWED_MS = 100 };

typedef struct {
    long looks;
    double longest_ms;
    long longest_from; /* the look at which that stretch began */
    double waited_ms;  /* from the interrupt to the end */
} timing;

/* SQLite looks after every so many `steps`. It is interrupted at that look, unless it is 0. */
void start_stopwatch(sqlite3 *db, int steps, long interrupt_at);
timing stop_stopwatch(void);

/* Where the second run is to be interrupted, if a look after `latest` may be too late. */
long worst_look(timing first, long latest);

/* The longer of the longest stretch and the wait for a real interrupt. */
double latency_ms(timing first, timing second);

#endif
