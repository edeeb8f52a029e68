/* A source's Capabilities Declaration Form, as far as the tests use it. */
#ifndef HDMICTS_CDF_CDF_H
#define HDMICTS_CDF_CDF_H

#include "base/text.h"
#include "hdmi/format.h"

enum cdf_flag {
    CDF_ABOVE_340,
    CDF_LTE_340_SCRAMBLING,
    CDF_BT2020_101,
    CDF_BT2020_110,
    CDF_YCBCR_420,
    CDF_YCBCR_420_DC10,
    CDF_YCBCR_420_DC12,
    CDF_YCBCR_420_DC16,
    CDF_HDR,
    CDF_HDR_TRADITIONAL_SDR,
    CDF_HDR_TRADITIONAL_HDR,
    CDF_HDR_ST2084,
    CDF_FLAG_COUNT
};

enum cdf_list { CDF_FORMATS_2160P, CDF_FORMATS_DEEP, CDF_FORMATS_3D, CDF_FORMATS_420, CDF_LIST_COUNT };

enum cdf_answer { CDF_ABSENT, CDF_NO, CDF_YES };

enum { CDF_MAX_MODES = 32, CDF_TEXT_SIZE = 256 };

/* In the order declared, without repeats: one entry for each VIC and depth, or VIC and 3D structure. */
struct cdf_modes {
    struct video_mode modes[CDF_MAX_MODES];
    size_t count;
};

struct cdf {
    char manufacturer[CDF_TEXT_SIZE], model[CDF_TEXT_SIZE], port[CDF_TEXT_SIZE]; /* UTF-8; untrusted */
    enum cdf_answer flags[CDF_FLAG_COUNT];
    struct cdf_modes lists[CDF_LIST_COUNT];
};

enum { CDF_MAX_BYTES = 1 << 20, CDF_MAX_DEPTH = 16, CDF_MAX_NAMES = 10000 };

/* `name` is for messages. Warnings are appended to `warnings`, one to a line. */
bool cdf_parse(const char *name, const void *bytes, size_t size, struct cdf *cdf, struct text *warnings,
               struct error *error);
bool cdf_load(const char *path, struct cdf *cdf, struct text *warnings, struct error *error);

/* The two above sum up a long run of warnings, as a full form gives hundreds. This one lists them all. */
bool cdf_load_verbose(const char *path, struct cdf *cdf, struct text *warnings, struct error *error);

const char *cdf_flag_name(enum cdf_flag flag); /* "Source_Above_340" */
const char *cdf_list_name(enum cdf_list list);

const char *cdf_starter(void); /* a CDF to fill in, with every field and every answer N */

#endif
