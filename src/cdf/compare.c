#include "cdf/compare.h"

#include "document.h"

bool cdf_files_agree(const struct text *one, const struct text *other) {
    struct error unused;
    cJSON *first = document_parse(text_string(one), one->size, &unused);
    cJSON *second = document_parse(text_string(other), other->size, &unused);
    bool agree = cJSON_Compare(first, second, true);
    cJSON_Delete(first);
    cJSON_Delete(second);
    return agree;
}
