/* The analyzer as the source's sink: its EDID, hot-plug, and what it sees of the link. */
#include "session.h"

#include "base/bits.h"
#include "base/clock.h"

enum { DEFAULT_PULSE_MS = 120, PULSE_POLL_MS = 20, EDID_EXTENSION_COUNT_AT = 126 };

static bool await_end_of_pulse(struct session *session, uint32_t pulse_ms, struct error *error) {
    for (struct patience patience = {0}; session->status.flags & WIRE_PULSING;) {
        if (!patience_left(&patience, session->timeout_seconds + pulse_ms / 1000.0)) {
            error_format(error, "never ended its hot-plug pulse. Check the FPGA's reference clock");
            return session_fail(session, error);
        }
        clock_sleep_ms(PULSE_POLL_MS);
        if (!session_identify(session, error))
            return false;
    }
    return true;
}

bool session_offer_edid(struct session *session, const struct edid *edid, uint32_t pulse_ms,
                        struct error *error) {
    size_t blocks = edid->size / EDID_BLOCK_SIZE;
    if (blocks < 1 || blocks > WIRE_EDID_BLOCKS || edid->size % EDID_BLOCK_SIZE != 0)
        return error_set(error,
                         "the EDID has %zu bytes, but an analyzer holds 1 to %d blocks of %d. Use a shorter "
                         "one",
                         edid->size, WIRE_EDID_BLOCKS, EDID_BLOCK_SIZE);
    struct batch load = {0}, pulse = {0};
    for (size_t word = 0; word < edid->size / EDID_WORD_SIZE; word++)
        batch_add(&load, WIRE_EDID_WRITE, word, load_le32(edid->bytes + word * EDID_WORD_SIZE));
    pulse_ms = pulse_ms ? pulse_ms : DEFAULT_PULSE_MS;
    batch_add(&pulse, WIRE_HOT_PLUG, blocks, pulse_ms);
    size_t announced = 1U + edid->bytes[EDID_EXTENSION_COUNT_AT];
    session->edid_blocks = (1U << (announced < blocks ? announced : blocks)) - 1;
    /* Two steps, so that the source is never shown an EDID with a word missing. */
    return session_transact(session, &load, error) && session_transact(session, &pulse, error) &&
           await_end_of_pulse(session, pulse_ms, error);
}

static enum edid_reading edid_reading(const struct session *session) {
    uint32_t read = (session->status.flags & WIRE_EDID_READS) >> WIRE_EDID_READS_SHIFT;
    if (!(session->status.flags & WIRE_TELLS_EDID_READS))
        return EDID_READING_UNKNOWN;
    if (read == 0)
        return EDID_UNREAD;
    return (read & session->edid_blocks) == session->edid_blocks ? EDID_READ : EDID_PARTLY_READ;
}

struct link_status session_link(const struct session *session) {
    const struct wire_status *status = &session->status;
    double rate_hz =
        status->flags & WIRE_LOCKED ? (double)status->gate_characters * status->gates_per_second : 0;
    return (struct link_status){
        .edid = edid_reading(session),
        .five_volts = status->flags & WIRE_FIVE_VOLTS,
        .locked = rate_hz > 0,
        .scrambling_enabled = status->flags & WIRE_SCRAMBLING_ENABLED,
        .quarter_clock = status->flags & WIRE_QUARTER_CLOCK,
        .character_rate_hz = rate_hz,
    };
}
