#include "names.h"

#include "base/bits.h"
#include "base/spelling.h"
#include "tidy.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

static const char *const names[FIELD_COUNT] = {
    [CDF_ABOVE_340] = "Source_Above_340",
    [CDF_LTE_340_SCRAMBLING] = "Source_LTE_340Mcsc_Scrambling",
    [CDF_BT2020_101] = "Source_ITURBT_2020_101",
    [CDF_BT2020_110] = "Source_ITURBT_2020_110",
    [CDF_YCBCR_420] = "Source_HDMI_YCBCR_420",
    [CDF_YCBCR_420_DC10] = "Source_HDMI_YCBCR_420_DC10",
    [CDF_YCBCR_420_DC12] = "Source_HDMI_YCBCR_420_DC12",
    [CDF_YCBCR_420_DC16] = "Source_HDMI_YCBCR_420_DC16",
    [CDF_HDR] = "Source_HDR",
    [CDF_HDR_TRADITIONAL_SDR] = "Source_HDR_Traditional_SDR",
    [CDF_HDR_TRADITIONAL_HDR] = "Source_HDR_Traditional_HDR",
    [CDF_HDR_ST2084] = "Source_HDR_SMPTE_ST_2084",
    [FIELD_FIRST_LIST + CDF_FORMATS_2160P] = "Source_2160p_Video_Formats_Above_340",
    [FIELD_FIRST_LIST + CDF_FORMATS_DEEP] = "Source_2160p_DC_Video_Formats_Above_340",
    [FIELD_FIRST_LIST + CDF_FORMATS_3D] = "Source_2160p_3D_Video_Formats_Above_340",
    [FIELD_FIRST_LIST + CDF_FORMATS_420] = "Source_HDMI_YCBCR_420_Video_Formats",
    [FIELD_MANUFACTURER] = "Manufacturer",
    [FIELD_MODEL] = "Model",
    [FIELD_PORT] = "Port",
};

/* Folded names that mean a field in other words. The first match counts. */
static const struct {
    const char *patterns;
    int field;
} paraphrases[] = {
    {"*340*scrambl*|*scrambl*340*", CDF_LTE_340_SCRAMBLING},
    {"*2020*@(101|cycc)*", CDF_BT2020_101},
    {"*2020*", CDF_BT2020_110},
    {"*420*@(format|vic)*", FIELD_FIRST_LIST + CDF_FORMATS_420},
    {"*420*@(10|30)*", CDF_YCBCR_420_DC10},
    {"*420*@(12|36)*", CDF_YCBCR_420_DC12},
    {"*420*@(16|48)*", CDF_YCBCR_420_DC16},
    {"*420*", CDF_YCBCR_420},
    {"*2084*|*hdr@(smpte|pq)", CDF_HDR_ST2084},
    {"*@(trad|hdr)*sdr*", CDF_HDR_TRADITIONAL_SDR},
    {"*trad*|*hdr*hdr*", CDF_HDR_TRADITIONAL_HDR},
    {"*@(dc|deep)*@(2160|above340)*|*2160*@(dc|deep)*", FIELD_FIRST_LIST + CDF_FORMATS_DEEP},
    {"*3d*@(2160|above340)*|*2160*3d*", FIELD_FIRST_LIST + CDF_FORMATS_3D},
    {"*@(2160|4k)*@(format|vic|340)*|*formats*above340*", FIELD_FIRST_LIST + CDF_FORMATS_2160P},
    {"*340*", CDF_ABOVE_340},
};

/* Folded names of other fields that a full form has. They are never typos. */
static const char neighbours[] = "sink*|repeater*|cable*|*formatsbelow340|sourcenon2160p*|*hlg|"
                                 "sourcehdmiycbcr?(444)|sourcehdmiycbcr420@(image|bt2020*ycc)";

/* Folded names that are one slip from a known name, yet mean something else. */
static const char siblings[] = "sourcehdmiycbcr422|sourcehdmiycbcr420dc8|sourceiturbt2020[01][01][01]|"
                               "sourcehdrsmptest20@(86|94*)|sourcesdr|models|mode|ports|part";

const char *cdf_field_name(enum cdf_field field) {
    return names[field];
}

const char *cdf_flag_name(enum cdf_flag flag) {
    return names[flag];
}

const char *cdf_list_name(enum cdf_list list) {
    return names[FIELD_FIRST_LIST + list];
}

static const char *skip_separators(const char *at) {
    while (*at == '_' || tidy_space_size(at))
        at += *at == '_' ? 1 : tidy_space_size(at);
    return at;
}

bool cdf_names_equal(const char *typed, const char *name) {
    for (;; typed++, name++) {
        typed = skip_separators(typed);
        name = skip_separators(name);
        if (tolower((uint8_t)*typed) != tolower((uint8_t)*name))
            return false;
        if (!*name)
            return true;
    }
}

enum cdf_field cdf_field_find(const char *typed) {
    enum cdf_field field = 0;
    while (field < FIELD_COUNT && !cdf_names_equal(typed, names[field]))
        field++;
    return field;
}

const char *cdf_name_fold(const char *typed, char buffer[FOLDED_SIZE]) {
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

bool cdf_name_is_comment(const char *typed) {
    char folded[FOLDED_SIZE];
    return strcmp(typed, "//") == 0 || matches(cdf_name_fold(typed, folded), "comment?(s)|note?(s)");
}

struct nearest {
    enum cdf_field field;
    size_t slips, name_size;
};

static struct nearest measure(const char *folded, enum cdf_field field) {
    char known[FOLDED_SIZE];
    cdf_name_fold(names[field], known);
    return (struct nearest){field, spelling_distance(folded, known), strlen(known)};
}

/* Between equals, the one that the file lacks is the one that was meant. */
static struct nearest find_nearest(const char *folded, const bool given[FIELD_COUNT]) {
    struct nearest nearest = measure(folded, 0);
    for (enum cdf_field field = 1; field < FIELD_COUNT; field++) {
        struct nearest other = measure(folded, field);
        if (other.slips < nearest.slips || (other.slips == nearest.slips && given[nearest.field]))
            nearest = other;
    }
    return nearest;
}

static enum cdf_field find_paraphrased(const char *folded) {
    for (size_t i = 0; i < COUNT_OF(paraphrases); i++)
        if (matches(folded, paraphrases[i].patterns)) {
            struct nearest meant = measure(folded, (enum cdf_field)paraphrases[i].field);
            return 3 * meant.slips <= 2 * meant.name_size ? meant.field : FIELD_NONE;
        }
    return FIELD_NONE;
}

static struct near_miss doubtful(enum cdf_field field, const bool given[FIELD_COUNT]) {
    return (struct near_miss){field != FIELD_NONE && !given[field] ? field : FIELD_NONE, true};
}

struct near_miss cdf_field_near_miss(const char *typed, const bool given[FIELD_COUNT]) {
    enum { SHORT_NAME = 10 }; /* it allows one slip: Source_3D and Source_HDCP are two from Source_HDR */
    char folded[FOLDED_SIZE];
    if (matches(cdf_name_fold(typed, folded), neighbours))
        return doubtful(FIELD_NONE, given);
    struct nearest nearest = find_nearest(folded, given);
    bool is_short = nearest.name_size < SHORT_NAME;
    if (nearest.slips <= (is_short ? 1 : 2))
        return matches(folded, siblings) ? doubtful(nearest.field, given)
                                         : (struct near_miss){nearest.field, false};
    enum cdf_field meant = find_paraphrased(folded);
    if (meant == FIELD_NONE && !is_short && nearest.slips <= nearest.name_size / 4)
        meant = nearest.field;
    return doubtful(meant, given);
}
