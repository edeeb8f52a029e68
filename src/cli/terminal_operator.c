/* The prompts. Answers are whole lines, so the terminal's modes never need restoring. */
#include "bench.h"

#include "base/encoding.h"
#include "base/interrupt.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

struct choice {
    const char *word; /* it, or any start of it, may be typed; the first of a menu is also Enter alone */
    enum answer answer;
};

struct menu {
    const char *prompt;
    struct choice choices[6]; /* ends with a NULL word */
};

static const struct menu task_menu = {"Enter to continue, or (s)kip, (r)etry from the hot-plug, (q)uit: ",
                                      {{"continue", ANSWER_DONE},
                                       {"yes", ANSWER_DONE},
                                       {"skip", ANSWER_SKIP},
                                       {"retry", ANSWER_RETRY},
                                       {"quit", ANSWER_QUIT}}};

static const struct menu retry_menu = {
    "Enter to retry, or (c)ontinue with this ERROR, (q)uit: ",
    {{"retry", ANSWER_RETRY}, {"continue", ANSWER_SKIP}, {"skip", ANSWER_SKIP}, {"quit", ANSWER_QUIT}}};

struct terminal {
    struct dut_operator dut;
    const struct menu *menu;
    bool prompting; /* the prompt is the last line shown */
    char arriving[256];
    char typed[32];
    size_t typed_size;
};

static void say(const char *label, const char *words) {
    struct text line = {0};
    text_puts(&line, label);
    encoding_append_printable(&line, words);
    fprintf(stderr, "%s\n", text_string(&line));
    text_free(&line);
}

static void show_prompt(struct terminal *terminal) {
    if (!terminal->prompting)
        fprintf(stderr, "  %s", terminal->menu->prompt);
    terminal->prompting = true;
}

static void end_prompt(struct dut_operator *dut) {
    struct terminal *terminal = (struct terminal *)dut;
    if (terminal->prompting)
        fputs("\n", stderr);
    terminal->prompting = false;
}

/* What was typed ahead is dropped: a stray Enter must not vouch for a setting that nobody has read. */
static void begin_question(struct terminal *terminal, const struct menu *menu) {
    cli_progress_clear();
    tcflush(STDIN_FILENO, TCIFLUSH);
    *terminal = (struct terminal){.dut = terminal->dut, .menu = menu};
    fputs("\n", stderr);
}

static enum answer ask(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    (void)error;
    begin_question((struct terminal *)dut, &task_menu);
    struct text words = {0};
    dut_task_describe(task, &words);
    fprintf(stderr, "%s%s%s%s%s\n", task->test_id, *task->test_id ? " " : "", task->iteration_id,
            *task->test_id ? ": " : "",
            task->action == ACTION_OUTPUT ? "set the DUT" : "switch the DUT, while the capture goes on");
    say("  ", text_string(&words));
    text_free(&words);
    return ANSWER_PENDING;
}

static void show_arriving(struct dut_operator *dut, const char *signal) {
    struct terminal *terminal = (struct terminal *)dut;
    if (strncmp(signal, terminal->arriving, sizeof terminal->arriving - 1) == 0)
        return;
    snprintf(terminal->arriving, sizeof terminal->arriving, "%s", signal);
    if (terminal->prompting && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%*s\r", (int)strlen(terminal->menu->prompt) + 2, "");
        terminal->prompting = false;
    }
    end_prompt(dut);
    say("  Arriving now: ", signal);
}

static enum answer understand(struct terminal *terminal) {
    size_t size = terminal->typed_size;
    terminal->typed_size = 0;
    for (const struct choice *choice = terminal->menu->choices; choice->word; choice++)
        if (strncasecmp(terminal->typed, choice->word, size) == 0)
            return choice->answer;
    fputs("  That is not one of the choices.\n", stderr);
    return ANSWER_PENDING;
}

/* A byte at a time, so that answers in a pipe are not taken before their questions. */
static enum answer read_answer(struct terminal *terminal, uint32_t wait_ms) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    show_prompt(terminal);
    while (!interrupt_requested() && poll(&input, 1, (int)wait_ms) > 0) {
        char letter;
        ssize_t size = read(STDIN_FILENO, &letter, 1);
        if (size < 0 && (errno == EINTR || errno == EAGAIN))
            break;
        if (size <= 0) {
            end_prompt(&terminal->dut);
            return ANSWER_QUIT;
        }
        if (letter == '\n') {
            if (!isatty(STDIN_FILENO))
                end_prompt(&terminal->dut); /* nothing has echoed the line's end */
            terminal->prompting = false;
            return understand(terminal);
        }
        if (!isspace((unsigned char)letter) && terminal->typed_size < sizeof terminal->typed - 1)
            terminal->typed[terminal->typed_size++] = letter;
    }
    return ANSWER_PENDING;
}

static enum answer poll_terminal(struct dut_operator *dut, uint32_t wait_ms, struct error *error) {
    enum answer answer = read_answer((struct terminal *)dut, wait_ms);
    error_format(error, "not run: the operator %s",
                 answer == ANSWER_SKIP    ? "skipped it"
                 : answer == ANSWER_RETRY ? "chose to start it again"
                                          : "quit");
    return answer;
}

static enum answer offer_retry(struct dut_operator *dut, const char *reason) {
    struct error unused;
    begin_question((struct terminal *)dut, &retry_menu);
    say("  Could not judge: ", reason);
    return live_await(dut, &unused);
}

struct dut_operator *terminal_operator(void) {
    static struct terminal terminal = {.dut = {.ask = ask,
                                               .poll = poll_terminal,
                                               .withdraw = end_prompt,
                                               .close = end_prompt,
                                               .show_arriving = show_arriving,
                                               .offer_retry = offer_retry}};
    return &terminal.dut;
}
