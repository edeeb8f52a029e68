#include "manual.h"

#include "rules/test.h"
#include "sim/faults.h"

#include <ctype.h>
#include <string.h>

/* The part that is the same whatever the tables hold: completer.bash, by cmake/embed.cmake. */
extern const unsigned char manual_text_completer[];

/* NULL past the last. */
typedef const char *word_at(size_t index);

static const char *command_name_at(size_t index) {
    return command_at(index) ? command_at(index)->name : NULL;
}

static const char *test_id_at(size_t index) {
    return test_at(index) ? test_at(index)->id : NULL;
}

static const char *fault_name_at(size_t index) {
    return sim_fault_at(index) ? sim_fault_at(index)->name : NULL;
}

static const char *finding_id_at(size_t index) {
    return rule_at(index) ? rule_at(index)->id : NULL;
}

static void append_words(struct text *out, const char *name, word_at *word) {
    text_printf(out, "    %s) echo '", name);
    for (size_t i = 0; word(i); i++)
        text_printf(out, "%s%s", i ? " " : "", word(i));
    text_puts(out, "' ;;\n");
}

static void append_options(struct text *out, const struct command *command) {
    text_printf(out, "    'options %s') echo '", command->name);
    for (const struct cli_option *option = command->options; option && option->name; option++)
        text_printf(out, "--%s ", option->name);
    text_puts(out, "--help --version' ;;\n");
    for (const struct cli_option *option = command->options; option && option->name; option++) {
        if (!option->value)
            continue;
        text_printf(out, "    'value %s --%s'", command->name, option->name);
        if (option->letter)
            text_printf(out, " | 'value %s -%c'", command->name, option->letter);
        text_printf(out, ") echo '%s' ;;\n", option->value);
    }
}

/* A synopsis that opens in lower case, as "init|check [FILE]" does, names the command's actions. */
static void append_operands(struct text *out, const struct command *command) {
    if (islower((uint8_t)command->synopsis[0]))
        text_printf(out, "    'actions %s') echo '%.*s' ;;\n", command->name,
                    (int)strcspn(command->synopsis, " "), command->synopsis);
    if (command->max_operands)
        text_printf(out, "    'operands %s') echo '%s' ;;\n", command->name, command->synopsis);
}

void manual_append_completion(struct text *out) {
    text_puts(out, (const char *)manual_text_completer);
    text_puts(out, "\n# Generated from the tables of hdmicts " HDMICTS_VERSION ".\n"
                   "_hdmicts_table() {\n    case \"$*\" in\n");
    append_words(out, "commands", command_name_at);
    append_words(out, "tests", test_id_at);
    append_words(out, "faults", fault_name_at);
    append_words(out, "findings", finding_id_at);
    for (size_t i = 0; command_at(i); i++) {
        append_options(out, command_at(i));
        append_operands(out, command_at(i));
    }
    text_puts(out, "    esac\n}\n");
}
