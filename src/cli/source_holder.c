#include "source_holder.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { TICK_MS = 50, ORDER_WAIT_MS = 2000, MOST_TRIES = 3, BACKLOG = 4, LOW_DESCRIPTORS = 1024 };

struct reply {
    bool done;
    struct error error;
    char notes[1024];
};

struct holder {
    struct kms_source *source;
    struct connector connector;
    bool holding;
    pid_t run;
    double until;
};

/* In the abstract namespace, so it ends with the holder however that ends. Anyone may use such a name, so
 * each side checks the other's user. */
static struct sockaddr_un own_address(void) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "hdmicts-source-%u", geteuid());
    return address;
}

static bool is_own_user(int peer) {
    struct ucred credentials;
    socklen_t size = sizeof credentials;
    return getsockopt(peer, SOL_SOCKET, SO_PEERCRED, &credentials, &size) == 0 &&
           credentials.uid == geteuid();
}

static bool is_alive(pid_t process) {
    return process > 0 && (kill(process, 0) == 0 || errno == EPERM);
}

static bool is_readable(int descriptor, int wait_ms) {
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, wait_ms) > 0;
}

static bool take_display(struct holder *holder, const struct connector *wanted, struct error *error) {
    if (holder->source)
        return !wanted->name[0] || strcmp(wanted->name, holder->connector.name) == 0 ||
               error_set(error, "%s is being held; 'hdmicts source --stop' frees it", holder->connector.name);
    holder->connector = *wanted;
    if (wanted->name[0] || connector_find(NULL, &holder->connector, error))
        holder->source = kms_source_open(&holder->connector, error);
    return holder->source != NULL;
}

static bool obey(struct holder *holder, const struct source_order *order, struct text *notes,
                 struct error *error) {
    if (!take_display(holder, &order->connector, error))
        return false;
    holder->run = is_alive(order->run) ? order->run : 0;
    bool done = order->action == ACTION_SWITCH_TO_SDR
                    ? kms_source_switch_to_sdr(holder->source, notes, error)
                    : (!order->edid.size || kms_source_await_edid(holder->source, &order->edid, error)) &&
                          kms_source_output(holder->source, &order->request, notes, error);
    if (done && !holder->holding && !holder->run)
        text_printf(notes, "process %ld holds %s until 'hdmicts source --stop', or %g s without a call\n",
                    (long)getpid(), holder->connector.name, order->hold_seconds);
    holder->holding |= done;
    holder->until = clock_seconds() + order->hold_seconds;
    return done;
}

static void let_go(struct holder *holder) {
    kms_source_close(holder->source);
    *holder = (struct holder){0};
}

/* The display is restored before the reply that ends the holder, so the caller can rely on it. */
static void serve(struct holder *holder, int caller) {
    struct source_order order;
    struct reply reply = {.done = true};
    struct text notes = {0};
    if (!is_own_user(caller) || !is_readable(caller, ORDER_WAIT_MS))
        return;
    if (recv(caller, &order, sizeof order, MSG_TRUNC) != sizeof order ||
        strncmp(order.version, HDMICTS_VERSION, sizeof order.version) != 0)
        reply.done = error_set(&reply.error, "another version of hdmicts holds the display: end process %ld",
                               (long)getpid());
    else if (order.stop)
        holder->holding = false;
    else
        reply.done = obey(holder, &order, &notes, &reply.error);
    if (!holder->holding)
        let_go(holder);
    snprintf(reply.notes, sizeof reply.notes, "%s", text_string(&notes));
    text_free(&notes);
    send(caller, &reply, sizeof reply, MSG_NOSIGNAL);
}

static bool is_wanted(const struct holder *holder) {
    return !interrupt_requested() && (holder->run ? is_alive(holder->run) : clock_seconds() < holder->until);
}

static void hold(int listener) {
    struct holder holder = {.until = clock_seconds() + ORDER_WAIT_MS / 1000.0};
    while (is_wanted(&holder)) {
        int caller = is_readable(listener, TICK_MS) ? accept(listener, NULL, NULL) : -1;
        if (caller >= 0) {
            serve(&holder, caller);
            close(caller);
        }
        if (holder.source)
            kms_source_tend(holder.source);
    }
    let_go(&holder);
}

/* ssh, and whoever reads our output, would wait for a descriptor that stayed open. */
static void detach(int listener) {
    setsid();
    (void)!chdir("/");
    int nowhere = open("/dev/null", O_RDWR);
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        dup2(nowhere, descriptor);
    for (int descriptor = STDERR_FILENO + 1; descriptor < LOW_DESCRIPTORS; descriptor++)
        if (descriptor != listener)
            close(descriptor);
}

/* If the name is taken, another call has just done the same. */
static void start_holder(void) {
    struct sockaddr_un address = own_address();
    int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return;
    if (bind(listener, (struct sockaddr *)&address, sizeof address) == 0 && listen(listener, BACKLOG) == 0 &&
        fork() == 0) {
        detach(listener);
        hold(listener);
        _exit(0);
    }
    close(listener);
}

/* False if no holder answers, as when the one that was there is just ending. */
static bool ask_holder(const struct source_order *order, struct reply *reply) {
    struct sockaddr_un address = own_address();
    int holder = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (holder < 0)
        return false;
    bool answered = connect(holder, (struct sockaddr *)&address, sizeof address) == 0 &&
                    is_own_user(holder) &&
                    send(holder, order, sizeof *order, MSG_NOSIGNAL) == sizeof *order &&
                    recv(holder, reply, sizeof *reply, 0) == sizeof *reply;
    close(holder);
    return answered;
}

bool source_order_carry_out(struct source_order *order, struct text *notes, struct error *error) {
    struct reply reply;
    snprintf(order->version, sizeof order->version, "%s", HDMICTS_VERSION);
    for (uint32_t tries = 0; !ask_holder(order, &reply); tries++) {
        if (interrupt_requested())
            return error_set(error, "interrupted");
        if (order->stop) {
            text_puts(notes, "no display was being held\n");
            return true;
        }
        if (tries == MOST_TRIES)
            return error_set(error, "no process could be started to hold the display");
        start_holder();
    }
    text_puts(notes, reply.notes);
    *error = reply.error;
    return reply.done;
}
