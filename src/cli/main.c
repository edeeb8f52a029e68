#include "frame.h"

#include "base/interrupt.h"
#include "tmds/kernels.h"

#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The first signal asks for a clean stop. One that comes over a second later ends a stuck process; sooner, it
 * is the same request arriving twice, as from timeout(1). */
static void on_stop_signal(int number) {
    static atomic_long first_ms;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long now_ms = now.tv_sec % 1000000 * 1000 + now.tv_nsec / 1000000 + 1;
    long earlier_ms = 0;
    if (!atomic_compare_exchange_strong(&first_ms, &earlier_ms, now_ms) && now_ms - earlier_ms > 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
    interrupt_request();
}

static void install_signal_handlers(void) {
    struct sigaction stop = {.sa_handler = on_stop_signal}; /* no SA_RESTART: a blocked read must return */
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) /* nohup(1) is respected */
        sigaction(SIGHUP, &stop, NULL);
    /* The write then fails with a cause that can be reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* With standard error closed, messages would land in the first file that is opened. */
static void reserve_standard_descriptors(void) {
    int descriptor = open("/dev/null", O_RDONLY);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO)
        descriptor = open("/dev/null", O_RDONLY);
    if (descriptor >= 0)
        close(descriptor);
}

/* Looked for before parsing, so that a usage error is JSON too. */
static bool asks_for_json(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--format=json") == 0 ||
            (strcmp(argv[i], "json") == 0 && strcmp(argv[i - 1], "--format") == 0))
            return true;
    return false;
}

static enum exit_code run_command(const struct command *command, int argc, char **argv) {
    struct error error;
    struct arguments *arguments = arguments_parse(command, argc, argv, &error);
    if (!arguments)
        return cli_fail(EXIT_USAGE, &error);
    enum exit_code code = EXIT_PASS;
    if (arguments_has(arguments, "help"))
        help_print(command);
    else if (arguments_has(arguments, "version"))
        help_print_version();
    else
        code = command->run(arguments);
    arguments_free(arguments);
    return code;
}

static bool choose_kernels(struct error *error) {
    const char *level = getenv("HDMICTS_KERNELS");
    return !level || !*level || kernels_force(level, error) ||
           error_set(error, "HDMICTS_KERNELS: %s", error->message);
}

static enum exit_code dispatch(int argc, char **argv) {
    if (argc < 2 || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        help_print(NULL);
        return argc < 2 ? EXIT_USAGE : EXIT_PASS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        help_print_version();
        return EXIT_PASS;
    }
    struct error error;
    if (!choose_kernels(&error))
        return cli_fail(EXIT_USAGE, &error);
    const struct command *command = command_find(argv[1], &error);
    return command ? run_command(command, argc - 1, argv + 1) : cli_fail(EXIT_USAGE, &error);
}

int main(int argc, char **argv) {
    reserve_standard_descriptors();
    install_signal_handlers();
    output_set_json(asks_for_json(argc, argv));
    return (int)output_finish(dispatch(argc, argv));
}
