/* The conversation with one analyzer: commands out, frames in, and getting back in step after a fault. */
#ifndef HDMICTS_DEVICE_ANALYZER_SESSION_H
#define HDMICTS_DEVICE_ANALYZER_SESSION_H

#include "patience.h"
#include "transport.h"

#include "device/wire.h"

struct session {
    struct analyzer_port port;
    double timeout_seconds;
    struct transport *transport; /* NULL once it has failed */
    struct error transport_failure;
    struct wire_parser *parser;
    bool in_step; /* false after a fault or a stream: the next command first stops the analyzer */
    bool streaming;
    bool silent; /* no status has come since the session began, or since a wait ran out */
    bool closing;
    uint32_t nonce;
    uint16_t commands;         /* what the analyzer's count should be */
    uint32_t edid_blocks;      /* a bit for each that a source has to read; 0 before an offer */
    struct wire_status status; /* the latest */
};

enum { EDID_WORD_SIZE = 4, BATCH_MAX = WIRE_EDID_BLOCKS * EDID_BLOCK_SIZE / EDID_WORD_SIZE + 2 };

/* Commands that go out in one write. */
struct batch {
    uint8_t commands[BATCH_MAX][WIRE_COMMAND_SIZE];
    size_t count;
};

void batch_add(struct batch *batch, enum wire_opcode opcode, size_t index, uint32_t value);

/* Every message begins "analyzer SERIAL ...". session_close is due after a failed open too. */
bool session_open(struct session *session, const struct analyzer_port *port, transport_opener *open_transport,
                  struct error *error);
void session_close(struct session *session); /* waits for the analyzer to stop, even after Ctrl-C */

/* Names the analyzer in front of the message, and falls out of step. Always false. */
bool session_fail(struct session *session, struct error *error);

/* Commands, each confirmed by a fresh `status`. */
bool session_transact(struct session *session, struct batch *batch, struct error *error);
bool session_identify(struct session *session, struct error *error);
bool session_offer_edid(struct session *session, const struct edid *edid, uint32_t pulse_ms,
                        struct error *error);
bool session_set_order(struct session *session, const struct control_order *order, struct error *error);

bool session_snapshot(struct session *session, struct wire_frame *frame, struct error *error);

bool session_start(struct session *session, struct error *error);
void session_stop(struct session *session);

/* Past the frames, for the FIFO test: the session falls out of step. */
bool session_write_raw(struct session *session, const uint8_t *bytes, size_t size, struct error *error);
bool session_read_raw(struct session *session, uint8_t *bytes, size_t room, size_t *size, uint32_t wait_ms,
                      struct error *error);

/* The next frame, if one comes within `wait_ms`. WIRE_DAMAGED stands for any fault. */
enum wire_result session_poll(struct session *session, uint32_t wait_ms, struct wire_frame *frame,
                              struct error *error);

struct link_status session_link(const struct session *session); /* locked only once the rate is known too */

#endif
