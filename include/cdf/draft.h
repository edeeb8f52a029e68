/* Drafts a CDF from what a source's driver says of itself. */
#ifndef HDMICTS_CDF_DRAFT_H
#define HDMICTS_CDF_DRAFT_H

#include "cdf/cdf.h"

enum { SURVEY_MAX_MODES = 48 };

struct surveyed_mode {
    struct video_mode mode; /* at 24 bpp: no driver says beforehand which depth it would use */
    bool known;             /* the driver was asked under an EDID that offers it */
    bool listed;
};

struct source_survey {
    char model[CDF_TEXT_SIZE], port[CDF_TEXT_SIZE];
    uint32_t most_bpc;
    bool bt2020, bt2020_cycc, hdr; /* it can be told to signal these */
    struct surveyed_mode modes[SURVEY_MAX_MODES];
    size_t count;
    struct error hindrance; /* why some modes are not known; may be empty */
};

void survey_init(struct source_survey *survey); /* with every mode that a CDF can list, none of them known */

/* Appends the CDF. Its comment has each guess, and so does `guesses`, one to a line. */
void cdf_draft(const struct source_survey *survey, struct text *out, struct text *guesses);

#endif
