/* The zstd layer. */
#include "input/bytes.h"

#include "base/bits.h"

#include <inttypes.h>
#include <zstd.h>

enum { INPUT_BYTES = 128 << 10, SKIPPABLE_HEADER_BYTES = 8 };

struct unzstd {
    struct bytes bytes;
    ZSTD_DCtx *context;
    ZSTD_inBuffer input;
    bool inside_frame;
};

static void refill(struct unzstd *unzstd) {
    bytes_skip(unzstd->bytes.below, unzstd->input.size);
    struct byte_span next = bytes_peek(unzstd->bytes.below, INPUT_BYTES);
    unzstd->input = (ZSTD_inBuffer){next.data, next.size, 0};
}

static size_t decompress(struct bytes *bytes, uint8_t *into, size_t room) {
    struct unzstd *unzstd = (struct unzstd *)bytes;
    ZSTD_outBuffer output = {into, room, 0};
    while (!output.pos && !bytes->ended) {
        if (unzstd->input.pos == unzstd->input.size)
            refill(unzstd);
        if (!unzstd->input.size && !unzstd->inside_frame)
            break;
        uint64_t place = bytes->below->offset + unzstd->input.pos;
        size_t result = ZSTD_decompressStream(unzstd->context, &output, &unzstd->input);
        if (ZSTD_isError(result))
            bytes_fail(bytes, "the zstd data is corrupt at or after byte %" PRIu64 " (%s)", place,
                       ZSTD_getErrorName(result));
        else if (result && !output.pos && !unzstd->input.size)
            bytes_fail(bytes, "truncated: the zstd data stops inside a frame, at byte %" PRIu64, place);
        unzstd->inside_frame = result != 0;
    }
    return output.pos;
}

static void release(struct bytes *bytes) {
    ZSTD_freeDCtx(((struct unzstd *)bytes)->context);
}

/* pzstd starts with a skippable frame, whose magic number is also a possible word of a raw capture. */
static bool is_zstd(struct byte_span head) {
    uint64_t at = 0;
    while (at + SKIPPABLE_HEADER_BYTES <= head.size &&
           (load_le32(head.data + at) & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START)
        at += SKIPPABLE_HEADER_BYTES + (uint64_t)load_le32(head.data + at + 4);
    return at + 4 <= head.size && load_le32(head.data + at) == ZSTD_MAGICNUMBER;
}

bool bytes_unzstd(struct bytes **top, struct error *error) {
    if (!is_zstd(bytes_peek(*top, INPUT_BYTES)))
        return true;
    if (!bytes_stack(top, sizeof(struct unzstd), error))
        return false;
    struct unzstd *unzstd = (struct unzstd *)*top;
    unzstd->bytes.produce = decompress;
    unzstd->bytes.release = release;
    unzstd->context = ZSTD_createDCtx();
    if (!unzstd->context)
        return error_set(error, "out of memory");
    ZSTD_DCtx_setParameter(unzstd->context, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return true;
}
