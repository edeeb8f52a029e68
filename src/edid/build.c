#include "blocks.h"

#include <string.h>

/* From edid-templates/, by cmake/embed.cmake. */
extern const unsigned char edid_template_text_uhd[], edid_template_text_uhd_420[];

bool edid_template_builtin(enum edid_sink which, struct edid_template *sink, struct error *error) {
    bool only_420 = which == EDID_SINK_UHD_420;
    const char *text = (const char *)(only_420 ? edid_template_text_uhd_420 : edid_template_text_uhd);
    return edid_template_parse(only_420 ? "edid-templates/uhd-420.txt" : "edid-templates/uhd.txt", text,
                               strlen(text), sink, error);
}

uint8_t edid_checksum(const uint8_t block[EDID_BLOCK_SIZE]) {
    uint8_t checksum = 0;
    for (size_t i = 0; i < EDID_CHECKSUM; i++)
        checksum = (uint8_t)(checksum - block[i]);
    return checksum;
}

bool edid_build_from(const struct edid_template *sink, const struct edid_request *request, struct edid *edid,
                     struct error *error) {
    *edid = (struct edid){.size = 2 * EDID_BLOCK_SIZE};
    uint8_t *base = edid->bytes, *extension = edid->bytes + EDID_BLOCK_SIZE;
    edid_write_base_block(sink, base);
    if (!edid_write_cta_block(sink, request, extension, error))
        return false;
    base[EDID_CHECKSUM] = edid_checksum(base);
    extension[EDID_CHECKSUM] = edid_checksum(extension);
    return true;
}

bool edid_build(const struct edid_request *request, struct edid *edid, struct error *error) {
    struct edid_template sink;
    return edid_template_builtin(request->sink, &sink, error) && edid_build_from(&sink, request, edid, error);
}
