#include "session.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <sys/random.h>
#include <unistd.h>

enum { POLL_MS = 50 };

void batch_add(struct batch *batch, enum wire_opcode opcode, size_t index, uint32_t value) {
    wire_command(batch->commands[batch->count++], opcode, (uint8_t)index, value);
}

bool session_fail(struct session *session, struct error *error) {
    session->in_step = false;
    error_prefix(error, "analyzer %s%s", session->port.serial, session->port.serial[0] ? " " : "");
    return false;
}

static bool lose_transport(struct session *session, struct error *error) {
    if (session->transport)
        session->transport->close(session->transport);
    session->transport = NULL;
    session_fail(session, error);
    session->transport_failure = *error;
    return false;
}

static bool has_transport(const struct session *session, struct error *error) {
    if (!session->transport)
        *error = session->transport_failure;
    return session->transport != NULL;
}

static bool send_batch(struct session *session, const struct batch *batch, struct error *error) {
    if (!has_transport(session, error))
        return false;
    session->commands = (uint16_t)(session->commands + batch->count);
    return session->transport->write(session->transport, (const uint8_t *)batch->commands,
                                     batch->count * WIRE_COMMAND_SIZE, error) ||
           lose_transport(session, error);
}

static bool receive(struct session *session, uint32_t wait_ms, struct error *error) {
    if (!has_transport(session, error))
        return false;
    size_t room, size;
    uint8_t *space = wire_parser_space(session->parser, &room);
    if (!session->transport->read(session->transport, space, room, wait_ms, &size, error))
        return lose_transport(session, error);
    wire_parser_commit(session->parser, size);
    return true;
}

enum wire_result session_poll(struct session *session, uint32_t wait_ms, struct wire_frame *frame,
                              struct error *error) {
    struct error damage;
    enum wire_result result = wire_parser_next(session->parser, frame, &damage);
    if (result == WIRE_NEEDS_MORE) {
        if (!receive(session, wait_ms, error))
            return WIRE_DAMAGED;
        result = wire_parser_next(session->parser, frame, &damage);
    }
    if (result == WIRE_DAMAGED) {
        error_format(error,
                     "sent %s. The fault is in the analyzer or its USB link, not in the DUT. Try again; if "
                     "it recurs, change the USB cable or port, then check the FPGA's FIFO wiring and timing",
                     damage.message);
        session_fail(session, error);
    } else if (result == WIRE_FRAME && frame->type == WIRE_STATUS) {
        session->status = frame->status;
        session->silent = false;
    }
    return result;
}

static bool await(struct session *session, enum wire_frame_type type, struct wire_frame *frame,
                  struct error *error) {
    for (struct patience patience = {0}; patience_left(&patience, session->timeout_seconds);) {
        if (interrupt_requested() && !session->closing) {
            session->in_step = false;
            return error_set(error, "interrupted");
        }
        enum wire_result result = session_poll(session, POLL_MS, frame, error);
        if (result == WIRE_DAMAGED)
            return false;
        if (result == WIRE_FRAME && frame->type == type &&
            (type != WIRE_STATUS || frame->status.nonce == session->nonce))
            return true;
    }
    error_format(error,
                 "is silent: no answer in %g s. Check that its FPGA is powered and configured, or plug it "
                 "in again. 'hdmicts devices --test' looks for a bad wire%s",
                 session->timeout_seconds, session->transport->doubt ? session->transport->doubt : "");
    session->silent = true;
    return session_fail(session, error);
}

static bool check_version(struct session *session, struct error *error) {
    uint16_t version = session->status.version;
    if (version == WIRE_VERSION)
        return true;
    error_format(error, "speaks protocol version %u, and this hdmicts speaks version %d. %s", version,
                 WIRE_VERSION,
                 version > WIRE_VERSION ? "Update hdmicts, or load the gateware that came with it"
                                        : "Load the gateware that came with this hdmicts");
    return session_fail(session, error);
}

/* Gets past whatever an earlier stream, fault or killed run left in either direction. */
static bool get_in_step(struct session *session, struct error *error) {
    if (session->in_step)
        return true;
    struct batch batch = {.count = 1}; /* eight zeros */
    batch_add(&batch, WIRE_STOP, 0, 0);
    batch_add(&batch, WIRE_IDENTIFY, 0, ++session->nonce);
    wire_parser_hunt(session->parser, session->nonce);
    struct wire_frame frame;
    if (!send_batch(session, &batch, error) || !await(session, WIRE_STATUS, &frame, error) ||
        !check_version(session, error))
        return false;
    session->commands = session->status.commands;
    session->in_step = true;
    return true;
}

bool session_transact(struct session *session, struct batch *batch, struct error *error) {
    if (!get_in_step(session, error))
        return false;
    batch_add(batch, WIRE_IDENTIFY, 0, ++session->nonce);
    struct wire_frame frame;
    if (!send_batch(session, batch, error) || !await(session, WIRE_STATUS, &frame, error))
        return false;
    if (session->status.commands == session->commands)
        return true;
    error_format(error, "missed a command. Try again; if it recurs, check the FPGA's FIFO wiring and timing");
    return session_fail(session, error);
}

static uint32_t fresh_nonce(void) {
    uint32_t nonce;
    if (getrandom(&nonce, sizeof nonce, GRND_NONBLOCK) == (ssize_t)sizeof nonce)
        return nonce;
    return (uint32_t)(uint64_t)(clock_seconds() * 1e6) ^ (uint32_t)getpid() << 16;
}

bool session_open(struct session *session, const struct analyzer_port *port, transport_opener *open_transport,
                  struct error *error) {
    *session =
        (struct session){.port = *port, .silent = true, .parser = wire_parser_new(), .nonce = fresh_nonce()};
    if (!session->parser)
        return error_set(error, "out of memory");
    if (!patience_read_limit(&session->timeout_seconds, error))
        return false;
    session->transport = open_transport(port, session->timeout_seconds, error);
    return session->transport ? get_in_step(session, error) : lose_transport(session, error);
}

void session_close(struct session *session) {
    /* The chip's clock is about to stop. STOP must have got through by then, and what went before it be read.
     */
    struct error too_late_to_matter;
    session->closing = true;
    session->in_step &= !session->streaming;
    if (session->transport && !session->silent)
        get_in_step(session, &too_late_to_matter);
    if (session->transport)
        session->transport->close(session->transport);
    wire_parser_free(session->parser);
    *session = (struct session){0};
}

bool session_identify(struct session *session, struct error *error) {
    struct batch batch = {0};
    return session_transact(session, &batch, error);
}

bool session_set_order(struct session *session, const struct control_order *order, struct error *error) {
    struct batch batch = {0};
    batch_add(&batch, WIRE_SET_ORDER, 0, control_order_pack(order));
    return session_transact(session, &batch, error);
}

bool session_snapshot(struct session *session, struct wire_frame *frame, struct error *error) {
    struct batch batch = {0};
    batch_add(&batch, WIRE_TAKE_SNAPSHOT, 0, 0);
    return get_in_step(session, error) && send_batch(session, &batch, error) &&
           await(session, WIRE_SNAPSHOT, frame, error);
}

/* The answer to IDENTIFY comes among the tokens, as the first heartbeat. */
bool session_start(struct session *session, struct error *error) {
    if (!get_in_step(session, error))
        return false;
    struct batch batch = {0};
    batch_add(&batch, WIRE_START, 0, 0);
    batch_add(&batch, WIRE_IDENTIFY, 0, ++session->nonce);
    wire_parser_begin_stream(session->parser);
    session->streaming = send_batch(session, &batch, error);
    return session->streaming;
}

/* No answer is awaited, so this is as quick after Ctrl-C, and with a silent analyzer. */
void session_stop(struct session *session) {
    if (!session->streaming)
        return;
    struct batch batch = {0};
    batch_add(&batch, WIRE_STOP, 0, 0);
    struct error shown_by_next_command;
    send_batch(session, &batch, &shown_by_next_command);
    session->streaming = session->in_step = false;
}

bool session_write_raw(struct session *session, const uint8_t *bytes, size_t size, struct error *error) {
    session->in_step = false;
    return has_transport(session, error) &&
           (session->transport->write(session->transport, bytes, size, error) ||
            lose_transport(session, error));
}

bool session_read_raw(struct session *session, uint8_t *bytes, size_t room, size_t *size, uint32_t wait_ms,
                      struct error *error) {
    session->in_step = false;
    return has_transport(session, error) &&
           (session->transport->read(session->transport, bytes, room, wait_ms, size, error) ||
            lose_transport(session, error));
}
