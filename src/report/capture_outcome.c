#include "capture_outcome.h"

#include "packets.h"

enum verdict capture_verdict(const struct capture_result *capture) {
    if (findings_not_ignored(&capture->seen.findings))
        return VERDICT_FAIL;
    return capture->seen.doubt[0] || capture->trouble.message[0] ? VERDICT_ERROR : VERDICT_PASS;
}

const char *capture_no_signal(const struct capture_result *capture) {
    if (capture->seen.summary.is_snapshot || capture->seen.summary.has_line_timing)
        return NULL;
    return capture->seen.doubt[0] ? capture->seen.doubt : "no signal: the capture holds no whole line";
}

/* Bytes past an InfoFrame's length are not counted, since few dumps hold them. */
static bool hides_bits(const struct summary *summary) {
    for (size_t i = 0; i < summary->packet_count; i++) {
        const struct distinct_packet *distinct = &summary->packets[i];
        size_t whole = body_shown_whole(&distinct->shown);
        size_t length =
            packet_is_infoframe(distinct->packet.header[0]) ? distinct->packet.header[2] : PACKET_BODY_SIZE;
        if (whole <= length && whole < PACKET_BODY_SIZE)
            return true;
    }
    return false;
}

struct blind_spots blind_spots_of(const struct capture_result *capture) {
    const struct summary *summary = &capture->seen.summary;
    struct blind_spots spots = {0};
    if (summary->is_snapshot) {
        spots.list[spots.count++] = "The link, the video timing and how often packets are sent: "
                                    "a snapshot shows no timing or repetition.";
        if (hides_bits(summary))
            spots.list[spots.count++] = "Whatever rests on bits that this dump does not show.";
        return spots;
    }
    if (summary->has_line_timing && summary->character_rate_hz <= 0)
        spots.list[spots.count++] =
            "Whatever rests on the character rate, such as the field rate, the need to "
            "scramble and the audio clock: no rate was given (--rate).";
    if (summary->has_line_timing && !summary->hdmi)
        spots.list[spots.count++] = "Preambles, guard bands, islands and packets: this is a DVI stream.";
    return spots;
}
