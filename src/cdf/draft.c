#include "cdf/draft.h"

#include "base/bits.h"

#include <cJSON.h>
#include <string.h>

enum { SLOW_KHZ = 297000, LINES_2160P = 2160, COMPONENTS = 3 };

struct draft {
    const struct source_survey *survey;
    cJSON *document, *comment;
    struct text *guesses;
    bool whole;
};

static void add_mode(struct source_survey *survey, uint32_t vic, enum encoding encoding,
                     enum structure_3d structure) {
    survey->modes[survey->count++].mode = (struct video_mode){(uint8_t)vic, 24, encoding, structure};
}

void survey_init(struct source_survey *survey) {
    *survey = (struct source_survey){0};
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        const struct cta_format *format = cta_format(vic);
        if (cta_allows_420(vic)) {
            add_mode(survey, vic, ENCODING_RGB, STRUCTURE_2D);
            add_mode(survey, vic, ENCODING_YCBCR_420, STRUCTURE_2D);
            add_mode(survey, vic, ENCODING_RGB, STRUCTURE_SIDE_BY_SIDE_HALF);
            add_mode(survey, vic, ENCODING_RGB, STRUCTURE_TOP_AND_BOTTOM);
        } else if (format->timing.v_active == LINES_2160P && format->pixel_khz == SLOW_KHZ) {
            add_mode(survey, vic, ENCODING_RGB, STRUCTURE_2D);
            add_mode(survey, vic, ENCODING_RGB, STRUCTURE_FRAME_PACKING);
        }
    }
}

static enum cdf_list list_of(const struct video_mode *mode) {
    if (mode->structure != STRUCTURE_2D)
        return CDF_FORMATS_3D;
    if (mode->encoding == ENCODING_YCBCR_420)
        return CDF_FORMATS_420;
    return cta_allows_420(mode->vic) ? CDF_FORMATS_2160P : CDF_FORMATS_DEEP;
}

static size_t count_listed(const struct source_survey *survey, enum cdf_list list) {
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++)
        count += survey->modes[i].listed && list_of(&survey->modes[i].mode) == list;
    return count;
}

static bool all_known(const struct source_survey *survey, enum cdf_list list) {
    for (size_t i = 0; i < survey->count; i++)
        if (!survey->modes[i].known && list_of(&survey->modes[i].mode) == list)
            return false;
    return true;
}

static void add_to(struct draft *draft, cJSON *array, cJSON *item) {
    if (cJSON_AddItemToArray(array, item))
        return;
    cJSON_Delete(item);
    draft->whole = false;
}

static void guess(struct draft *draft, const char *field, const char *why) {
    struct text line = {0};
    text_printf(&line, "GUESSED %s: %s", field, why);
    add_to(draft, draft->comment, cJSON_CreateString(text_string(&line)));
    text_printf(draft->guesses, "guessed %s: %s\n", field, why);
    draft->whole &= !line.failed;
    text_free(&line);
}

static void add_text(struct draft *draft, const char *name, const char *value) {
    draft->whole &= cJSON_AddStringToObject(draft->document, name, value) != NULL;
}

/* `why_guessed` is NULL for an answer that the driver gave. */
static void add_flag(struct draft *draft, enum cdf_flag flag, bool yes, const char *why_guessed) {
    add_text(draft, cdf_flag_name(flag), yes ? "Y" : "N");
    if (why_guessed)
        guess(draft, cdf_flag_name(flag), why_guessed);
}

static cJSON *make_entry(struct draft *draft, const struct video_mode *mode) {
    static const int depths[] = {30, 36};
    enum cdf_list list = list_of(mode);
    if (list != CDF_FORMATS_DEEP && list != CDF_FORMATS_3D)
        return cJSON_CreateNumber(mode->vic);
    cJSON *entry = cJSON_CreateObject();
    int depth_count = draft->survey->most_bpc * COMPONENTS >= 36 ? 2 : 1;
    draft->whole &= cJSON_AddNumberToObject(entry, "vic", mode->vic) &&
                    (list == CDF_FORMATS_3D
                         ? cJSON_AddStringToObject(entry, "structure", structure_id(mode->structure)) != NULL
                         : cJSON_AddItemToObject(entry, "bpp", cJSON_CreateIntArray(depths, depth_count)));
    return entry;
}

static const char NOT_OFFERED[] = "what the attached display does not offer is left out";

static void add_list(struct draft *draft, enum cdf_list list, bool possible,
                     const char *why_entries_guessed) {
    const struct source_survey *survey = draft->survey;
    cJSON *array = cJSON_AddArrayToObject(draft->document, cdf_list_name(list));
    draft->whole &= array != NULL;
    for (size_t i = 0; possible && i < survey->count; i++)
        if (survey->modes[i].listed && list_of(&survey->modes[i].mode) == list)
            add_to(draft, array, make_entry(draft, &survey->modes[i].mode));
    if (possible && !all_known(survey, list))
        guess(draft, cdf_list_name(list), NOT_OFFERED);
    if (why_entries_guessed && cJSON_GetArraySize(array))
        guess(draft, cdf_list_name(list), why_entries_guessed);
}

static bool add_6g(struct draft *draft) {
    const struct source_survey *survey = draft->survey;
    bool fast = count_listed(survey, CDF_FORMATS_2160P) > 0;
    add_flag(draft, CDF_ABOVE_340, fast,
             fast ? NULL
             : all_known(survey, CDF_FORMATS_2160P)
                 ? "no 594 Mcsc format is listed, but slower ones may be above 340"
                 : NOT_OFFERED);
    add_flag(draft, CDF_LTE_340_SCRAMBLING, false, "no driver says");
    add_list(draft, CDF_FORMATS_2160P, true, NULL);
    add_list(draft, CDF_FORMATS_DEEP, fast && survey->most_bpc > 8,
             "the depths are those up to 'max bpc', which is only a ceiling");
    add_list(draft, CDF_FORMATS_3D, fast, "a driver may list a 3D mode that it cannot send");
    return fast;
}

static void add_420(struct draft *draft, bool fast) {
    static const struct {
        enum cdf_flag flag;
        uint32_t bpc;
    } depths[] = {{CDF_YCBCR_420_DC10, 10}, {CDF_YCBCR_420_DC12, 12}, {CDF_YCBCR_420_DC16, 16}};
    const struct source_survey *survey = draft->survey;
    bool has_420 = count_listed(survey, CDF_FORMATS_420) > 0;
    add_flag(draft, CDF_YCBCR_420, has_420,
             has_420 || all_known(survey, CDF_FORMATS_420) ? NULL : NOT_OFFERED);
    add_list(draft, CDF_FORMATS_420, has_420, NULL);
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        bool deep = has_420 && fast && survey->most_bpc >= depths[i].bpc;
        add_flag(draft, depths[i].flag, deep, deep ? "'max bpc' allows it, but is only a ceiling" : NULL);
    }
}

static void add_content(struct draft *draft) {
    const struct source_survey *survey = draft->survey;
    const char *any_eotf =
        survey->hdr ? "the kernel passes on any EOTF; what the product plays decides" : NULL;
    add_flag(draft, CDF_BT2020_101, false,
             survey->bt2020_cycc ? "Colorspace has BT2020_CYCC, but the kernel leaves its effect undefined"
                                 : NULL);
    add_flag(draft, CDF_BT2020_110, survey->bt2020, NULL);
    add_flag(draft, CDF_HDR, survey->hdr, NULL);
    add_flag(draft, CDF_HDR_TRADITIONAL_SDR, survey->hdr, any_eotf);
    add_flag(draft, CDF_HDR_TRADITIONAL_HDR, survey->hdr, any_eotf);
    add_flag(draft, CDF_HDR_ST2084, survey->hdr, any_eotf);
}

void cdf_draft(const struct source_survey *survey, struct text *out, struct text *guesses) {
    struct draft draft = {survey, cJSON_CreateObject(), NULL, guesses, true};
    draft.comment = cJSON_AddArrayToObject(draft.document, "Comment");
    add_to(&draft, draft.comment,
           cJSON_CreateString(
               "Drafted from the Linux driver. Check each guess, and remove what the product lacks"));
    add_text(&draft, "Manufacturer", "");
    add_text(&draft, "Model", survey->model);
    add_text(&draft, "Port", survey->port);
    add_420(&draft, add_6g(&draft));
    add_content(&draft);
    char *json = draft.whole ? cJSON_Print(draft.document) : NULL;
    out->failed |= !json;
    /* cJSON puts a list of strings on one line; the comment's read better on one each. */
    const char *rest = json ? json : "", *comment_end = strstr(rest, "],\n");
    for (const char *next; (next = strstr(rest, "\", \"")) && next < comment_end; rest = next + 3)
        text_printf(out, "%.*s\",\n\t\t", (int)(next - rest), rest);
    text_printf(out, "%s\n", rest);
    cJSON_free(json);
    cJSON_Delete(draft.document);
}
