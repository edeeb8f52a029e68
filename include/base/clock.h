/* Wall time, for time-outs only. Durations that decide a verdict come from the stream. */
#ifndef HDMICTS_BASE_CLOCK_H
#define HDMICTS_BASE_CLOCK_H

#include <stdint.h>

double clock_seconds(void);
void clock_sleep_ms(uint32_t milliseconds);

#endif
