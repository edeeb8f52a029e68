#include "evidence/capture.h"

#include "base/bits.h"
#include "base/file.h"
#include "hcap.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>

enum { COMPRESSION_LEVEL = 3 }; /* fast enough to keep up with a live analyzer */

struct recorder {
    int descriptor;
    char name[512];
    ZSTD_CCtx *context;
    uint32_t record_count;
    size_t token_count;
    bool failed; /* tokens were lost, so the file must never get its end record */
    struct error failure;
    uint8_t tokens[2 * RECORD_MAX_TOKENS];
    uint8_t record[RECORD_HEADER_SIZE + RECORD_MAX_PAYLOAD];
};

static void fail(struct recorder *recorder, const char *cause) {
    if (!recorder->failed)
        error_format(&recorder->failure, "%s: cannot write: %s", recorder->name, cause);
    recorder->failed = true;
}

static bool is_sound(const struct recorder *recorder, struct error *error) {
    if (recorder->failed)
        *error = recorder->failure;
    return !recorder->failed;
}

static void put(struct recorder *recorder, const uint8_t *bytes, size_t size) {
    if (!recorder->failed && !file_write_all(recorder->descriptor, bytes, size))
        fail(recorder, strerror(errno));
}

static void put_preamble(struct recorder *recorder) {
    uint8_t preamble[PREAMBLE_SIZE] = HCAP_MAGIC;
    store_le(preamble + PREAMBLE_VERSION, HCAP_VERSION, 4);
    store_le(preamble + PREAMBLE_CRC, hcap_crc(preamble, PREAMBLE_CRC), 4);
    put(recorder, preamble, sizeof preamble);
}

/* The payload is in place already. */
static void put_record(struct recorder *recorder, enum record_kind kind, size_t payload_size) {
    uint8_t *record = recorder->record;
    store_le(record + RECORD_KIND, kind, 4);
    store_le(record + RECORD_NUMBER, recorder->record_count++, 4);
    store_le(record + RECORD_PAYLOAD_SIZE, payload_size, 4);
    store_le(record + RECORD_PAYLOAD_CRC, hcap_crc(record + RECORD_HEADER_SIZE, payload_size), 4);
    store_le(record + RECORD_HEADER_CRC, hcap_crc(record, RECORD_HEADER_CRC), 4);
    put(recorder, record, RECORD_HEADER_SIZE + payload_size);
}

static void put_info(struct recorder *recorder, enum record_kind kind, const struct stream_info *info,
                     const char *trouble) {
    uint8_t *payload = recorder->record + RECORD_HEADER_SIZE;
    uint64_t rate_bits;
    memcpy(&rate_bits, &info->character_rate_hz, sizeof rate_bits);
    uint32_t flags =
        (info->simulated ? INFO_SIMULATED : 0U) | (info->has_control_order ? INFO_HAS_CONTROL_ORDER : 0U) |
        (trouble ? INFO_BROKE_OFF : 0U) | (uint32_t)info->scrambler_fault << INFO_SCRAMBLER_FAULT_SHIFT;
    store_le(payload + INFO_RATE, rate_bits, 8);
    store_le(payload + INFO_FLAGS, flags, 2);
    store_le(payload + INFO_CONTROL_ORDER,
             info->has_control_order ? control_order_pack(&info->control_order) : 0, 2);
    char *words = (char *)payload + INFO_SIZE;
    snprintf(words, sizeof(struct error), "%s", trouble ? trouble : "");
    put_record(recorder, kind, INFO_SIZE + strlen(words));
}

static void put_tokens(struct recorder *recorder) {
    size_t size =
        ZSTD_compressCCtx(recorder->context, recorder->record + RECORD_HEADER_SIZE, RECORD_MAX_PAYLOAD,
                          recorder->tokens, 2 * recorder->token_count, COMPRESSION_LEVEL);
    if (ZSTD_isError(size))
        fail(recorder, ZSTD_getErrorName(size));
    else
        put_record(recorder, RECORD_TOKENS, size);
    recorder->token_count = 0;
}

static bool release(struct recorder *recorder, struct error *error) {
    if (recorder->descriptor >= 0 && close(recorder->descriptor) != 0)
        fail(recorder, strerror(errno));
    bool sound = is_sound(recorder, error);
    ZSTD_freeCCtx(recorder->context);
    free(recorder);
    return sound;
}

struct recorder *recorder_open(const char *path, const struct stream_info *info, struct error *error) {
    struct recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder) {
        error_format(error, "out of memory");
        return NULL;
    }
    bool standard_output = strcmp(path, "-") == 0;
    snprintf(recorder->name, sizeof recorder->name, "%s", standard_output ? "standard output" : path);
    recorder->context = ZSTD_createCCtx();
    recorder->descriptor = standard_output ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                           : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (recorder->descriptor < 0 || !recorder->context)
        fail(recorder, strerror(errno));
    put_preamble(recorder);
    put_info(recorder, RECORD_START, info, NULL);
    if (!recorder->failed)
        return recorder;
    release(recorder, error);
    return NULL;
}

/* Where a run was split says only how the stream was read, and would be most of a compressed file. */
static bool extend_run(struct recorder *recorder, uint16_t token) {
    if (token_kind(token) != TOKEN_REPEAT || !recorder->token_count)
        return false;
    uint8_t *latest = recorder->tokens + 2 * (recorder->token_count - 1);
    uint32_t characters = token_characters(load_le16(latest)) + token_characters(token);
    if (token_kind(load_le16(latest)) != TOKEN_REPEAT || characters > TOKEN_REPEAT_MAX)
        return false;
    store_le(latest, token_make(TOKEN_REPEAT, characters), 2);
    return true;
}

bool recorder_write(struct recorder *recorder, struct token_span span, struct error *error) {
    for (size_t i = 0; i < span.count; i++) {
        if (extend_run(recorder, span.tokens[i]))
            continue;
        store_le(recorder->tokens + 2 * recorder->token_count++, span.tokens[i], 2);
        if (recorder->token_count == RECORD_MAX_TOKENS)
            put_tokens(recorder);
    }
    return is_sound(recorder, error);
}

bool recorder_finish(struct recorder *recorder, const struct stream_info *info, const char *trouble,
                     struct error *error) {
    if (recorder->token_count)
        put_tokens(recorder);
    put_info(recorder, RECORD_END, info, trouble);
    if (fsync(recorder->descriptor) != 0 && errno != EINVAL && errno != EROFS) /* a pipe cannot be synced */
        fail(recorder, strerror(errno));
    return release(recorder, error);
}
