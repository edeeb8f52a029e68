/* Ctrl-C as a flag that long waits poll. Only cli/ installs signal handlers. */
#ifndef HDMICTS_BASE_INTERRUPT_H
#define HDMICTS_BASE_INTERRUPT_H

#include <stdbool.h>

void interrupt_request(void); /* safe in a signal handler */
bool interrupt_requested(void);

#endif
