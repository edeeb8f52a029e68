#include "names.h"

#include "base/bits.h"
#include "tidy.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

/* `gist` matches the folded names that mean this field in other words. */
static const struct {
    const char *name;
    const char *gist;
} fields[FIELD_COUNT] = {
    [CDF_ABOVE_340] = {"Source_Above_340", "*340*"},
    [CDF_LTE_340_SCRAMBLING] = {"Source_LTE_340Mcsc_Scrambling", "*340*scrambl*"},
    [CDF_BT2020_101] = {"Source_ITURBT_2020_101", "*2020*"},
    [CDF_BT2020_110] = {"Source_ITURBT_2020_110", "*2020*"},
    [CDF_YCBCR_420] = {"Source_HDMI_YCBCR_420", "*420*"},
    [CDF_YCBCR_420_DC10] = {"Source_HDMI_YCBCR_420_DC10", "*420*@(10|30)*"},
    [CDF_YCBCR_420_DC12] = {"Source_HDMI_YCBCR_420_DC12", "*420*@(12|36)*"},
    [CDF_YCBCR_420_DC16] = {"Source_HDMI_YCBCR_420_DC16", "*420*@(16|48)*"},
    [CDF_HDR] = {"Source_HDR", "hdr"},
    [CDF_HDR_TRADITIONAL_SDR] = {"Source_HDR_Traditional_SDR", "*@(trad|hdr)*sdr*"},
    [CDF_HDR_TRADITIONAL_HDR] = {"Source_HDR_Traditional_HDR", "*@(trad|hdr*hdr)*"},
    [CDF_HDR_ST2084] = {"Source_HDR_SMPTE_ST_2084", "*@(2084|smpte)*"},
    [FIELD_FIRST_LIST + CDF_FORMATS_2160P] = {"Source_2160p_Video_Formats_Above_340", "*@(2160|4k)*"},
    [FIELD_FIRST_LIST + CDF_FORMATS_DEEP] = {"Source_2160p_DC_Video_Formats_Above_340",
                                             "*@(dc|deep)*@(2160|340)*|*2160*@(dc|deep)*"},
    [FIELD_FIRST_LIST +
        CDF_FORMATS_3D] = {"Source_2160p_3D_Video_Formats_Above_340", "*3d*@(2160|340)*|*2160*3d*"},
    [FIELD_FIRST_LIST + CDF_FORMATS_420] = {"Source_HDMI_YCBCR_420_Video_Formats", "*420*@(format|vic)*"},
    [FIELD_MANUFACTURER] = {"Manufacturer", ""},
    [FIELD_MODEL] = {"Model", ""},
    [FIELD_PORT] = {"Port", ""},
};

/* Folded names of other fields that a full form has. They are never typos. */
static const char neighbours[] = "sink*|repeater*|cable*|*formatsbelow340|sourcenon2160p*|*hlg|"
                                 "sourcehdmiycbcr?(444)|sourcehdmiycbcr420@(image|bt2020*ycc)";

/* Folded names that are one slip from a known name, yet mean something else. */
static const char siblings[] = "sourcehdmiycbcr422|sourcehdmiycbcr420dc8|sourceiturbt2020[01][01][01]|"
                               "sourcehdrsmptest20@(86|94*)|sourcesdr|models|mode|ports|part";

const char *field_name(enum field field) {
    return fields[field].name;
}

const char *cdf_flag_name(enum cdf_flag flag) {
    return fields[flag].name;
}

const char *cdf_list_name(enum cdf_list list) {
    return fields[FIELD_FIRST_LIST + list].name;
}

static const char *skip_separators(const char *at) {
    while (*at == '_' || tidy_space_size(at))
        at += *at == '_' ? 1 : tidy_space_size(at);
    return at;
}

bool names_equal(const char *typed, const char *name) {
    for (;; typed++, name++) {
        typed = skip_separators(typed);
        name = skip_separators(name);
        if (tolower((uint8_t)*typed) != tolower((uint8_t)*name))
            return false;
        if (!*name)
            return true;
    }
}

enum field field_find(const char *typed) {
    enum field field = 0;
    while (field < FIELD_COUNT && !names_equal(typed, fields[field].name))
        field++;
    return field;
}

const char *name_fold(const char *typed, char buffer[FOLDED_SIZE]) {
    size_t size = 0;
    for (; *typed && size < FOLDED_SIZE - 1; typed++)
        if ((uint8_t)*typed < 0x80 && isalnum((uint8_t)*typed))
            buffer[size++] = (char)tolower((uint8_t)*typed);
    buffer[size] = '\0';
    return buffer;
}

/* `patterns` are shell patterns with | between them. */
static bool matches(const char *folded, const char *patterns) {
    char any[256];
    snprintf(any, sizeof any, "@(%s)", patterns);
    return *folded && fnmatch(any, folded, FNM_EXTMATCH) == 0;
}

bool name_is_comment(const char *typed) {
    char folded[FOLDED_SIZE];
    return strcmp(typed, "//") == 0 || matches(name_fold(typed, folded), "comment?(s)|note?(s)");
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Letters added, dropped, changed or swapped with the next (optimal string alignment). */
static size_t slips_between(const char *a, const char *b) {
    size_t a_size = strlen(a), b_size = strlen(b);
    uint8_t cost[FOLDED_SIZE][FOLDED_SIZE];
    for (size_t i = 0; i <= a_size; i++)
        for (size_t j = 0; j <= b_size; j++) {
            size_t best = i + j;
            if (i && j)
                best = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                               (size_t)cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, (size_t)cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[a_size][b_size];
}

enum likeness { UNLIKE, LOOSELY_LIKE, SLIP_OF };

/* Short names allow one slip: Source_3D and Source_HDCP are two from Source_HDR. */
static enum likeness compare(const char *folded, enum field field, size_t *slips) {
    enum { SHORT_NAME = 10 };
    char known[FOLDED_SIZE];
    size_t size = strlen(name_fold(fields[field].name, known));
    if (strlen(folded) < 3)
        return UNLIKE;
    *slips = slips_between(folded, known);
    if (*slips <= (size < SHORT_NAME ? 1 : 2))
        return matches(folded, siblings) ? LOOSELY_LIKE : SLIP_OF;
    if (size >= SHORT_NAME && *slips <= size / 4)
        return LOOSELY_LIKE;
    return 3 * *slips <= 2 * size && matches(folded, fields[field].gist) ? LOOSELY_LIKE : UNLIKE;
}

struct near_miss field_near_miss(const char *typed, const bool given[FIELD_COUNT]) {
    char folded[FOLDED_SIZE];
    struct near_miss nearest = {FIELD_NONE, false};
    if (matches(name_fold(typed, folded), neighbours))
        return nearest;
    size_t fewest = SIZE_MAX;
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        size_t slips = 0;
        enum likeness likeness = compare(folded, field, &slips);
        /* Between equals, the one that the file lacks is the one that was meant. */
        if (likeness != UNLIKE && 2 * slips + given[field] < fewest) {
            fewest = 2 * slips + given[field];
            nearest = (struct near_miss){field, likeness == LOOSELY_LIKE};
        }
    }
    if (nearest.doubtful && given[nearest.field])
        nearest.field = FIELD_NONE;
    return nearest;
}
