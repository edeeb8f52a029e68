#include "frame.h"

#include "base/spelling.h"

#include <string.h>

/* In the order that --help lists them. */
/* clang-format off */
#define COMMANDS(ROW) \
    ROW(run)          \
    ROW(plan)         \
    ROW(check) \
    ROW(decode) \
    ROW(capture)      \
    ROW(source)       \
    ROW(devices)      \
    ROW(faults) \
    ROW(cdf)          \
    ROW(edid)         \
    ROW(help)
/* clang-format on */

#define DECLARE(name) extern const struct command command_##name;
#define LIST(name) &command_##name,

COMMANDS(DECLARE)
static const struct command *const commands[] = {COMMANDS(LIST) NULL};

const struct command *command_at(size_t index) {
    for (size_t i = 0; commands[i]; i++)
        if (i == index)
            return commands[i];
    return NULL;
}

const struct command *command_find(const char *name, struct error *error) {
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        suggestion_offer(&suggestion, commands[i]->name);
    }
    if (name[0] == '-')
        error_format(error, "a command must come before %s. 'hdmicts --help' lists them", name);
    else if (suggestion.best)
        error_format(error, "there is no command '%s'. Did you mean '%s'?", name, suggestion.best);
    else
        error_format(error, "there is no command '%s'. 'hdmicts --help' lists them", name);
    return NULL;
}
