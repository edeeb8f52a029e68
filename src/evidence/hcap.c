#include "hcap.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zstd.h>

#define RATE_LIMIT_HZ 1e12

struct hcap {
    struct stream stream;
    struct bytes *bytes;
    ZSTD_DCtx *context;
    uint32_t record_count;
    uint64_t part_offset; /* of the preamble or record being read */
    enum stream_status status;
    struct error failure;
    uint16_t tokens[RECORD_MAX_TOKENS];
};

struct record {
    uint32_t kind;
    struct byte_span payload;
};

/* Also true of a file that is cut or damaged within the magic number. */
static bool hcap_recognise(struct byte_span head) {
    size_t size = head.size < HCAP_MAGIC_SIZE ? head.size : HCAP_MAGIC_SIZE;
    size_t wrong = 0;
    for (size_t i = 0; i < size; i++)
        wrong += head.data[i] != (uint8_t)HCAP_MAGIC[i];
    return size == HCAP_MAGIC_SIZE ? wrong <= 1 : size && !wrong;
}

static bool corrupt(const struct hcap *hcap, const char *cause, struct error *error) {
    return error_set(error, "%s: the capture is corrupt in the part that starts at byte %" PRIu64 ": %s",
                     hcap->bytes->name, hcap->part_offset, cause);
}

static bool take(struct hcap *hcap, size_t size, struct byte_span *taken, struct error *error) {
    *taken = bytes_peek(hcap->bytes, size);
    bytes_skip(hcap->bytes, taken->size);
    if (taken->size == size)
        return true;
    return bytes_ended_well(hcap->bytes, error) &&
           error_set(error,
                     "%s: the capture is truncated at byte %" PRIu64
                     ": the recording was never finished, or the file was not copied whole",
                     hcap->bytes->name, hcap->bytes->offset);
}

static bool read_preamble(struct hcap *hcap, struct error *error) {
    struct byte_span preamble;
    if (!take(hcap, PREAMBLE_SIZE, &preamble, error))
        return false;
    uint32_t version = load_le32(preamble.data + PREAMBLE_VERSION);
    if (load_le32(preamble.data + PREAMBLE_CRC) != hcap_crc(preamble.data, PREAMBLE_CRC) || !version)
        return corrupt(hcap, "the preamble is damaged", error);
    if (version > HCAP_VERSION)
        return error_set(error,
                         "%s: the capture has format version %" PRIu32
                         ", and this hdmicts reads up to version %d; use a newer hdmicts",
                         hcap->bytes->name, version, HCAP_VERSION);
    return true;
}

/* The header has its own checksum so that a damaged size cannot pass for a truncated file. */
static bool read_record(struct hcap *hcap, struct record *record, struct error *error) {
    hcap->part_offset = hcap->bytes->offset;
    struct byte_span header;
    if (!take(hcap, RECORD_HEADER_SIZE, &header, error))
        return false;
    if (load_le32(header.data + RECORD_HEADER_CRC) != hcap_crc(header.data, RECORD_HEADER_CRC))
        return corrupt(hcap, "a record's header fails its checksum", error);
    if (load_le32(header.data + RECORD_NUMBER) != hcap->record_count++)
        return corrupt(hcap, "a record is missing or out of order", error);
    record->kind = load_le32(header.data + RECORD_KIND);
    uint32_t size = load_le32(header.data + RECORD_PAYLOAD_SIZE);
    uint32_t crc = load_le32(header.data + RECORD_PAYLOAD_CRC);
    if (size > RECORD_MAX_PAYLOAD)
        return corrupt(hcap, "a record is larger than the format allows", error);
    if (!take(hcap, size, &record->payload, error))
        return false;
    return crc == hcap_crc(record->payload.data, size) || corrupt(hcap, "a record fails its checksum", error);
}

/* What the first and the last record share. */
static bool read_info(struct hcap *hcap, struct byte_span payload, struct error *error) {
    if (payload.size < INFO_SIZE)
        return corrupt(hcap, "a record is too short", error);
    struct stream_info *info = &hcap->stream.info;
    uint16_t flags = load_le16(payload.data + INFO_FLAGS);
    info->simulated |= (flags & INFO_SIMULATED) != 0;
    if (flags >> INFO_SCRAMBLER_FAULT_SHIFT < SCRAMBLER_FAULT_COUNT)
        info->scrambler_fault = flags >> INFO_SCRAMBLER_FAULT_SHIFT;
    if (!(flags & INFO_HAS_CONTROL_ORDER))
        return true;
    info->has_control_order =
        control_order_unpack(load_le16(payload.data + INFO_CONTROL_ORDER), &info->control_order);
    return info->has_control_order || corrupt(hcap, "the control bit order is not a possible one", error);
}

static bool read_start(struct hcap *hcap, struct error *error) {
    struct record record;
    if (!read_record(hcap, &record, error))
        return false;
    if (record.kind != RECORD_START)
        return corrupt(hcap, "the start record is missing", error);
    if (!read_info(hcap, record.payload, error))
        return false;
    uint64_t rate_bits = load_le64(record.payload.data + INFO_RATE);
    double rate_hz;
    memcpy(&rate_hz, &rate_bits, sizeof rate_hz);
    hcap->stream.info.character_rate_hz = rate_hz;
    return rate_hz == 0 || (rate_hz >= 1 && rate_hz <= RATE_LIMIT_HZ) ||
           corrupt(hcap, "the character rate is not a possible one", error);
}

static bool read_end(struct hcap *hcap, struct byte_span payload, struct error *error) {
    if (!read_info(hcap, payload, error))
        return false;
    if (load_le16(payload.data + INFO_FLAGS) & INFO_BROKE_OFF) {
        error_format(error, "%.*s", (int)(payload.size - INFO_SIZE), (const char *)payload.data + INFO_SIZE);
        if (!error->message[0])
            error_format(error, "%s: the stream broke off while it was being recorded", hcap->bytes->name);
        return false;
    }
    if (bytes_peek(hcap->bytes, 1).size)
        return error_set(error,
                         "%s: the capture ends at byte %" PRIu64
                         ", but trailing bytes follow; captures cannot be joined or appended to",
                         hcap->bytes->name, hcap->bytes->offset);
    return bytes_ended_well(hcap->bytes, error);
}

static bool read_tokens(struct hcap *hcap, struct byte_span payload, struct token_span *span,
                        struct error *error) {
    size_t size =
        ZSTD_decompressDCtx(hcap->context, hcap->tokens, sizeof hcap->tokens, payload.data, payload.size);
    if (ZSTD_isError(size) || size % 2)
        return corrupt(hcap, "a record's tokens cannot be decompressed", error);
    for (size_t i = 0; i < size / 2; i++)
        hcap->tokens[i] = load_le16((const uint8_t *)&hcap->tokens[i]);
    *span = (struct token_span){hcap->tokens, size / 2};
    return true;
}

static enum stream_status read_next(struct hcap *hcap, struct token_span *span, struct error *error) {
    struct record record;
    if (!read_record(hcap, &record, error))
        return STREAM_ERROR;
    if (record.kind == RECORD_TOKENS)
        return read_tokens(hcap, record.payload, span, error) ? STREAM_DATA : STREAM_ERROR;
    if (record.kind == RECORD_END)
        return read_end(hcap, record.payload, error) ? STREAM_END : STREAM_ERROR;
    corrupt(hcap, "a record is of an unknown kind", error);
    return STREAM_ERROR;
}

static enum stream_status hcap_read(struct stream *stream, struct token_span *span, struct error *error) {
    struct hcap *hcap = (struct hcap *)stream;
    *span = (struct token_span){0};
    if (hcap->status == STREAM_DATA)
        hcap->status = read_next(hcap, span, &hcap->failure);
    if (hcap->status == STREAM_ERROR)
        *error = hcap->failure;
    return hcap->status;
}

static void hcap_close(struct stream *stream) {
    struct hcap *hcap = (struct hcap *)stream;
    ZSTD_freeDCtx(hcap->context);
    bytes_close(hcap->bytes);
    free(hcap);
}

static struct stream *hcap_open(struct bytes *bytes, struct error *error) {
    struct hcap *hcap = calloc(1, sizeof *hcap);
    if (!hcap) {
        bytes_close(bytes);
        error_format(error, "out of memory");
        return NULL;
    }
    hcap->stream = (struct stream){.info.kind = "hdmicts capture", .read = hcap_read, .close = hcap_close};
    hcap->bytes = bytes;
    hcap->context = ZSTD_createDCtx();
    if ((hcap->context || error_set(error, "out of memory")) && read_preamble(hcap, error) &&
        read_start(hcap, error))
        return &hcap->stream;
    hcap_close(&hcap->stream);
    return NULL;
}

bool capture_open(const char *path, const struct input_options *options, struct input *input,
                  struct error *error) {
    return input_open(path, &(struct stored_form){hcap_recognise, hcap_open}, options, input, error);
}
