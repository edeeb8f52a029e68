/* The four lists of video formats, and what each can hold. */
#include "base/bits.h"
#include "reader.h"

#include <string.h>

static const char fast_vics[] = "96, 97, 101, 102, 106 and 107 (2160p at 50 and 60 Hz)";
static const char slow_vics[] = "93-95, 98-100 and 103-105 (2160p at 24 to 30 Hz)";

static bool is_fast(uint32_t vic) {
    return cta_allows_420(vic);
}

static bool is_slow(uint32_t vic) {
    const struct cta_format *format = cta_format(vic);
    return format && format->timing.v_active == 2160 && format->pixel_khz == 297000;
}

static bool holds(const struct cdf_modes *list, const struct video_mode *mode) {
    for (size_t i = 0; i < list->count; i++)
        if (list->modes[i].vic == mode->vic && list->modes[i].bits_per_pixel == mode->bits_per_pixel &&
            list->modes[i].structure == mode->structure)
            return true;
    return false;
}

bool cdf_lists_equal(const struct cdf_modes *modes, const struct cdf_modes *others) {
    for (size_t i = 0; i < modes->count; i++)
        if (!holds(others, &modes->modes[i]))
            return false;
    return modes->count == others->count;
}

static bool check_vic(struct cdf_reader *reader, const cJSON *item, uint32_t vic,
                      const struct video_mode *mode) {
    /* Deep colour and frame packing take the slow formats above 340 Mcsc, and the fast ones above 600. */
    bool wants_slow = mode->bits_per_pixel > 24 || mode->structure == STRUCTURE_FRAME_PACKING;
    if (wants_slow ? is_slow(vic) : is_fast(vic))
        return true;
    char name[FORMAT_NAME_SIZE];
    return cdf_fail(reader, item, "cannot hold VIC %u (%s); %s takes VICs %s", vic,
                    cta_format(vic) ? cta_name(vic, name) : "not an HDMI 2.0 format",
                    mode->structure == STRUCTURE_2D ? "the list" : structure_id(mode->structure),
                    wants_slow ? slow_vics : fast_vics);
}

/* Adds `mode` once for each VIC in `item`. */
static bool add_vics(struct cdf_reader *reader, const cJSON *item, struct video_mode mode,
                     struct cdf_modes *list) {
    struct numbers vics;
    if (!cdf_read_numbers(reader, item, "VIC", &vics))
        return false;
    for (size_t i = 0; i < vics.count; i++) {
        if (!check_vic(reader, item, vics.values[i], &mode))
            return false;
        mode.vic = (uint8_t)vics.values[i];
        if (!holds(list, &mode) && list->count < CDF_MAX_MODES)
            list->modes[list->count++] = mode;
    }
    return true;
}

struct entry {
    const cJSON *vic, *detail;
};

static bool split_entry(struct cdf_reader *reader, const cJSON *item, const char *detail, const char *example,
                        struct entry *entry) {
    *entry = (struct entry){0};
    for (const cJSON *member = cJSON_IsObject(item) ? item->child : NULL; member; member = member->next) {
        char name[EXCERPT_SIZE];
        const cJSON **slot = cdf_names_equal(member->string, "vic")    ? &entry->vic
                             : cdf_names_equal(member->string, detail) ? &entry->detail
                                                                       : NULL;
        if (!slot && cdf_name_is_comment(member->string))
            continue;
        document_excerpt(member->string, strlen(member->string), name);
        if (!slot)
            return cdf_fail(reader, member, "expected \"vic\" or \"%s\", but found \"%s\"", detail, name);
        if (*slot && !cJSON_Compare(*slot, member, true))
            return cdf_fail(reader, member, "\"%s\" is given twice in one entry, with different values",
                            name);
        *slot = member;
    }
    bool complete = entry->vic && entry->detail;
    if (!complete)
        cdf_expected(reader, item, example);
    return complete;
}

static bool add_depth(struct cdf_reader *reader, const struct entry *entry, uint32_t bits,
                      struct cdf_modes *list) {
    if (bits == 30 || bits == 36)
        return add_vics(reader, entry->vic, (struct video_mode){.bits_per_pixel = (uint8_t)bits}, list);
    if (bits == 10 || bits == 12 || bits == 16)
        return cdf_fail(reader, entry->detail, "bpp counts a whole pixel: for %u bits a component, write %u",
                        bits, 3 * bits);
    if (bits != 24 && bits != 48)
        return cdf_fail(reader, entry->detail, "expected a bpp of 30 or 36, but found %u", bits);
    struct cdf_modes untested = {0};
    cdf_warn(reader, entry->detail, "%u bpp is left out: HF1-18 tests this list at 30 and 36 bpp", bits);
    return add_vics(reader, entry->vic, (struct video_mode){.bits_per_pixel = 48}, &untested);
}

static bool add_deep_entry(struct cdf_reader *reader, const cJSON *item, struct cdf_modes *list) {
    struct entry entry;
    struct numbers depths;
    if (!split_entry(reader, item, "bpp", "an entry such as {\"vic\": 95, \"bpp\": [30, 36]}", &entry) ||
        !cdf_read_numbers(reader, entry.detail, "bpp", &depths))
        return false;
    for (size_t i = 0; i < depths.count; i++)
        if (!add_depth(reader, &entry, depths.values[i], list))
            return false;
    return true;
}

static enum structure_3d find_structure(const cJSON *item) {
    static const struct {
        const char *folded;
        enum structure_3d structure;
    } names[] = {
        {"framepacking", STRUCTURE_FRAME_PACKING},       {"fp", STRUCTURE_FRAME_PACKING},
        {"sidebysidehalf", STRUCTURE_SIDE_BY_SIDE_HALF}, {"sbs", STRUCTURE_SIDE_BY_SIDE_HALF},
        {"topandbottom", STRUCTURE_TOP_AND_BOTTOM},      {"tab", STRUCTURE_TOP_AND_BOTTOM},
    };
    char folded[FOLDED_SIZE];
    cdf_name_fold(cJSON_IsString(item) ? item->valuestring : "", folded);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(folded, names[i].folded) == 0)
            return names[i].structure;
    return STRUCTURE_2D;
}

/* A single value stands for a list of one. */
static const cJSON *first_element(const cJSON *item) {
    return cJSON_IsArray(item) ? item->child : item;
}

static const cJSON *next_element(const cJSON *item, const cJSON *element) {
    return element == item ? NULL : element->next;
}

static bool add_3d_entry(struct cdf_reader *reader, const cJSON *item, struct cdf_modes *list) {
    static const char structures[] = "\"frame-packing\", \"side-by-side-half\" or \"top-and-bottom\"";
    struct entry entry;
    if (!split_entry(reader, item, "structure",
                     "an entry such as {\"vic\": 95, \"structure\": \"frame-packing\"}", &entry))
        return false;
    if (!first_element(entry.detail))
        return cdf_expected(reader, entry.detail, structures);
    for (const cJSON *name = first_element(entry.detail); name; name = next_element(entry.detail, name)) {
        struct video_mode mode = {.bits_per_pixel = 24, .structure = find_structure(name)};
        if (mode.structure == STRUCTURE_2D)
            return cdf_expected(reader, name, structures);
        if (!add_vics(reader, entry.vic, mode, list))
            return false;
    }
    return true;
}

static bool add_element(struct cdf_reader *reader, const cJSON *item, enum cdf_list list,
                        struct cdf_modes *modes) {
    if (list == CDF_FORMATS_DEEP)
        return add_deep_entry(reader, item, modes);
    if (list == CDF_FORMATS_3D)
        return add_3d_entry(reader, item, modes);
    enum encoding encoding = list == CDF_FORMATS_420 ? ENCODING_YCBCR_420 : ENCODING_RGB;
    return add_vics(reader, item, (struct video_mode){.bits_per_pixel = 24, .encoding = encoding}, modes);
}

bool cdf_read_list(struct cdf_reader *reader, const cJSON *item, enum cdf_list list,
                   struct cdf_modes *modes) {
    *modes = (struct cdf_modes){0};
    if (cdf_value_is_blank(item) || (!cJSON_IsNumber(item) && cdf_value_answer(item) == CDF_NO))
        return true;
    for (const cJSON *element = first_element(item); element; element = next_element(item, element))
        if (!add_element(reader, element, list, modes))
            return false;
    return true;
}
