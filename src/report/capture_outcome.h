/* What a capture's result amounts to, for text and JSON alike. */
#ifndef HDMICTS_REPORT_CAPTURE_OUTCOME_H
#define HDMICTS_REPORT_CAPTURE_OUTCOME_H

#include "report/capture.h"

/* Rules that this kind of input gives no evidence for. */
struct blind_spots {
    const char *list[4];
    size_t count;
};

struct blind_spots blind_spots_of(const struct capture_result *capture);

#endif
