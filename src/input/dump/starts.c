#include "starts.h"

#include "reader.h"

enum { LAST_VERSION = 4, LAST_ODD_VERSION = 8 /* below the tab, so that no text starts like a header */ };

bool sums_to_zero(const uint8_t *bytes, size_t size) {
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i];
    return sum % 256 == 0;
}

size_t infoframe_size(const uint8_t *header) {
    return header[2] > INFOFRAME_MAX_LENGTH ? PACKET_SIZE : PACKET_HEADER_SIZE + 1U + header[2];
}

bool checksum_holds(const uint8_t *bytes, size_t size) {
    return size >= infoframe_size(bytes) && sums_to_zero(bytes, infoframe_size(bytes));
}

bool is_known_infoframe(uint32_t type) {
    return type >= PACKET_VSIF && type <= PACKET_DRM;
}

bool starts_infoframe(const uint8_t *bytes, size_t size) {
    return size >= PACKET_HEADER_SIZE && is_known_infoframe(bytes[0]) && bytes[1] >= 1 &&
           bytes[1] <= LAST_VERSION && bytes[2] >= 3 && bytes[2] <= INFOFRAME_MAX_LENGTH;
}

static bool may_start_infoframe(const uint8_t *bytes, size_t size) {
    if (size < PACKET_HEADER_SIZE || !packet_is_infoframe(bytes[0]) || bytes[1] > LAST_ODD_VERSION)
        return false;
    if (is_known_infoframe(bytes[0]))
        return bytes[2] <= LAST_CTA_TYPE || size == PACKET_SIZE;
    return bytes[0] <= (INFOFRAME_BIT | LAST_CTA_TYPE) && bytes[2] > 0 && checksum_holds(bytes, size);
}

/* Small numbers are everywhere and the CTA form has no checksum, so only the usual headers count. */
bool starts_cta_form(const uint8_t *bytes, size_t size) {
    if (size < PACKET_HEADER_SIZE || packet_is_infoframe(bytes[0]))
        return false;
    uint8_t version = bytes[1], length = bytes[2];
    switch (bytes[0] | INFOFRAME_BIT) {
    case PACKET_VSIF: return version == 1 && length >= 4 && length <= INFOFRAME_MAX_LENGTH && size > 6;
    case PACKET_AVI: return version >= 1 && version <= LAST_VERSION && length >= 13 && length <= 15;
    case PACKET_SPD: return version == 1 && length == 25;
    case PACKET_AUDIO_INFOFRAME: return version == 1 && length == 10;
    case PACKET_DRM: return version == 1 && length == DRM_LENGTH;
    default: return false;
    }
}

static bool starts_gcp_or_acr(const uint8_t *bytes, size_t size) {
    return size >= PACKET_HEADER_SIZE && (bytes[0] == PACKET_GCP || bytes[0] == PACKET_ACR) &&
           bytes[1] == 0 && bytes[2] == 0;
}

bool may_start_packet(const uint8_t *bytes, size_t size) {
    return may_start_infoframe(bytes, size) || starts_cta_form(bytes, size) || starts_gcp_or_acr(bytes, size);
}

/* Small numbers are everywhere, so without leading zeros a short row counts only with a usual header. */
static bool starts_unpadded(const uint8_t *bytes, size_t size) {
    if (!may_start_infoframe(bytes, size))
        return false;
    const uint8_t cta_header[SHORTEST_INFOFRAME] = {bytes[0] & LAST_CTA_TYPE, bytes[1], bytes[2]};
    return size >= SHORTEST_INFOFRAME || starts_cta_form(cta_header, size);
}

static bool read_unpadded(const char *text, size_t padded_size, struct row *row) {
    struct row unpadded;
    if (!row_read(text, NOTATION_UNPADDED_HEX, false, &unpadded) || unpadded.size <= padded_size ||
        !starts_unpadded(unpadded.bytes, unpadded.size) || padded_size >= infoframe_size(unpadded.bytes))
        return false;
    *row = unpadded;
    return true;
}

bool row_read_packet_start(const char *text, struct row *row) {
    bool found = row_read_start(text, starts_infoframe, row) || row_read_start(text, may_start_packet, row);
    return read_unpadded(text, found ? row->size : 0, row) || found;
}
