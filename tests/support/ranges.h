/* Sets of numbers, written as a standard's table would: "0-3 7". */
#ifndef HDMICTS_TESTS_RANGES_H
#define HDMICTS_TESTS_RANGES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

static inline bool in_ranges(uint32_t value, const char *ranges) {
    for (char *end; *ranges; ranges = end) {
        unsigned long low = strtoul(ranges, &end, 0), high = *end == '-' ? strtoul(end + 1, &end, 0) : low;
        if (end == ranges)
            abort();
        if (value >= low && value <= high)
            return true;
    }
    return false;
}

#endif
