/* Compares the core's period stream with the software reducer's. */
#ifndef HDMICTS_TESTS_GATEWARE_TWIN_H
#define HDMICTS_TESTS_GATEWARE_TWIN_H

#include "gateware/host.h"

struct agreement {
    size_t characters; /* that expand to the same symbols */
    size_t tokens;     /* that they take in the core's stream: where it differs, has a mark or ends */
    uint16_t core_symbol, software_symbol; /* the latest compared */
};

/* The software starts at character `first` of the traffic. */
struct agreement twin_compare(struct token_span stream, const struct traffic *traffic, size_t first,
                              const struct control_order *order);

/* Captures while the traffic plays once, after a dead link and before silence. All of it from the lock point
 * on must come out as the software has it, between two marks of lost lock. */
void assert_twins_agree(struct host *host, const struct traffic *traffic, const struct control_order *order,
                        double rate_hz);

/* The same, for a capture that began at about character `near` and is still going. Any of the next few
 * hundred characters may be its first. */
void assert_twins_agree_from_near(const struct host *host, size_t near, const struct control_order *order);

#endif
