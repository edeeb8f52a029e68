/* Splits a command line by the command's table of options. */
#include "frame.h"

#include "base/spelling.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { OPTIONS_MAX = 48, OPERAND_CODE = 1, FIRST_LONG_CODE = 256 };

struct values {
    const char **list;
    size_t count;
};

struct arguments {
    const struct command *command;
    const struct cli_option *options[OPTIONS_MAX];
    size_t option_count;
    struct values given[OPTIONS_MAX];
    struct values operands;
    const char *storage[]; /* argc places for each option, and for the operands */
};

static const struct cli_option help_option = {.name = "help", .letter = 'h', .repeats = true};
static const struct cli_option version_option = {.name = "version", .repeats = true};

static struct arguments *arguments_new(const struct command *command, size_t argc) {
    struct arguments *arguments = calloc(1, sizeof *arguments + (OPTIONS_MAX + 1) * argc * sizeof(char *));
    if (!arguments)
        return NULL;
    arguments->command = command;
    size_t count = 0;
    for (; command->options && command->options[count].name && count < OPTIONS_MAX - 2; count++)
        arguments->options[count] = &command->options[count];
    arguments->options[count++] = &help_option;
    arguments->options[count++] = &version_option;
    arguments->option_count = count;
    for (size_t i = 0; i < count; i++)
        arguments->given[i].list = &arguments->storage[i * argc];
    arguments->operands.list = &arguments->storage[count * argc];
    return arguments;
}

void arguments_free(struct arguments *arguments) {
    free(arguments);
}

static int option_code(const struct arguments *arguments, size_t index) {
    char letter = arguments->options[index]->letter;
    return letter ? (unsigned char)letter : FIRST_LONG_CODE + (int)index;
}

static size_t index_of_code(const struct arguments *arguments, int code) {
    size_t index = 0;
    while (index < arguments->option_count && option_code(arguments, index) != code)
        index++;
    return index;
}

static bool is_among_choices(const char *value, const char *choices) {
    for (const char *choice = choices; *choice; choice += *choice == '|') {
        size_t size = strcspn(choice, "|");
        if (strlen(value) == size && strncmp(value, choice, size) == 0)
            return true;
        choice += size;
    }
    return false;
}

static bool lists_choices(const char *value) {
    return strchr(value, '|') && !value[strspn(value, "abcdefghijklmnopqrstuvwxyz0123456789-|")];
}

/* `word` is the latest one of the command line that was read. */
static bool take_option(struct arguments *arguments, size_t index, const char *value, const char *word,
                        struct error *error) {
    const struct cli_option *option = arguments->options[index];
    struct values *given = &arguments->given[index];
    if (option->value) {
        bool took_next_option = value == word && strncmp(value, "--", 2) == 0;
        if (!value || !*value || took_next_option)
            return error_set(error, "--%s needs a value: --%s %s", option->name, option->name, option->value);
        if (lists_choices(option->value) && !is_among_choices(value, option->value))
            return error_set(error, "--%s takes %s, not '%s'", option->name, option->value, value);
        if (given->count && !option->repeats && strcmp(given->list[0], value) != 0)
            return error_set(error, "--%s is given twice, as '%s' and as '%s'", option->name, given->list[0],
                             value);
    }
    if (!given->count || (option->value && option->repeats))
        given->list[given->count++] = option->value ? value : "";
    return true;
}

static bool refuse_unknown(const struct arguments *arguments, const char *word, int letter,
                           struct error *error) {
    const char *command = arguments->command->name;
    if (letter)
        return error_set(error, "%s has no option -%c. See 'hdmicts %s --help'", command, letter, command);
    struct text name = {0};
    text_append(&name, word + 2, strcspn(word + 2, "="));
    struct suggestion suggestion = {.typed = text_string(&name)};
    for (size_t i = 0; i < arguments->option_count; i++)
        suggestion_offer(&suggestion, arguments->options[i]->name);
    if (suggestion.best)
        error_format(error, "%s has no option --%s. Did you mean --%s?", command, suggestion.typed,
                     suggestion.best);
    else
        error_format(error, "%s has no option --%s. See 'hdmicts %s --help'", command, suggestion.typed,
                     command);
    text_free(&name);
    return false;
}

/* `code` is what getopt_long returned. */
static bool take(struct arguments *arguments, int code, char **argv, struct error *error) {
    const char *word = argv[optind - 1];
    if (code == OPERAND_CODE) {
        arguments->operands.list[arguments->operands.count++] = optarg;
        return true;
    }
    bool refused = code == '?' || code == ':';
    size_t index = index_of_code(arguments, refused ? optopt : code);
    if (index == arguments->option_count)
        return refuse_unknown(arguments, word, optopt, error);
    const struct cli_option *option = arguments->options[index];
    if (code == '?')
        return error_set(error, "--%s takes no value", option->name);
    /* An abbreviation that works today would stop working when an option is added. */
    const char *typed = !refused && option->value && optarg == word ? argv[optind - 2] : word;
    if (strncmp(typed, "--", 2) == 0 && strncmp(typed + 2, option->name, strcspn(typed + 2, "=")) == 0 &&
        strcspn(typed + 2, "=") < strlen(option->name))
        return refuse_unknown(arguments, typed, 0, error);
    return take_option(arguments, index, refused ? NULL : optarg, word, error);
}

/* Reads on after a mistake, so that --help works anywhere, but reports the first. */
static bool take_all(struct arguments *arguments, int argc, char **argv, struct error *error) {
    struct option long_options[OPTIONS_MAX + 1] = {{0}};
    char letters[2 * OPTIONS_MAX + 3] = "-:";
    size_t letter_count = strlen(letters);
    for (size_t i = 0; i < arguments->option_count; i++) {
        const struct cli_option *option = arguments->options[i];
        long_options[i] = (struct option){option->name, option->value ? required_argument : no_argument, NULL,
                                          option_code(arguments, i)};
        if (option->letter)
            letters[letter_count++] = option->letter;
        if (option->letter && option->value)
            letters[letter_count++] = ':';
    }
    bool good = true;
    struct error later;
    for (int code; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;)
        good = take(arguments, code, argv, good ? error : &later) && good;
    while (optind < argc)
        arguments->operands.list[arguments->operands.count++] = argv[optind++];
    return good;
}

static bool check_operands(const struct arguments *arguments, struct error *error) {
    const struct command *command = arguments->command;
    if (arguments->operands.count > command->max_operands)
        return error_set(error, "'%s' is not expected here. Usage: hdmicts %s %s",
                         arguments->operands.list[command->max_operands], command->name, command->synopsis);
    if (arguments->operands.count < command->min_operands)
        return error_set(error, "an argument is missing. Usage: hdmicts %s %s", command->name,
                         command->synopsis);
    return true;
}

struct arguments *arguments_parse(const struct command *command, int argc, char **argv, struct error *error) {
    struct arguments *arguments = arguments_new(command, (size_t)argc);
    if (!arguments) {
        error_format(error, "out of memory");
        return NULL;
    }
    bool good = take_all(arguments, argc, argv, error) && check_operands(arguments, error);
    if (good || arguments_has(arguments, "help") || arguments_has(arguments, "version"))
        return arguments;
    arguments_free(arguments);
    return NULL;
}

size_t arguments_values(const struct arguments *arguments, const char *name, const char *const **values) {
    for (size_t i = 0; i < arguments->option_count; i++) {
        if (strcmp(arguments->options[i]->name, name) == 0) {
            *values = arguments->given[i].list;
            return arguments->given[i].count;
        }
    }
    *values = NULL;
    return 0;
}

const char *arguments_value(const struct arguments *arguments, const char *name) {
    const char *const *values;
    size_t count = arguments_values(arguments, name, &values);
    return count ? values[count - 1] : NULL;
}

bool arguments_has(const struct arguments *arguments, const char *name) {
    return arguments_value(arguments, name) != NULL;
}

const char *arguments_operand(const struct arguments *arguments, size_t index) {
    return index < arguments->operands.count ? arguments->operands.list[index] : NULL;
}

const char *arguments_required(const struct arguments *arguments, const char *name, struct error *error) {
    const char *value = arguments_value(arguments, name);
    if (!value)
        error_format(error, "--%s is needed. Usage: hdmicts %s %s", name, arguments->command->name,
                     arguments->command->synopsis);
    return value;
}

bool arguments_apart(const struct arguments *arguments, const char *one, const char *other,
                     struct error *error) {
    return !arguments_has(arguments, one) || !arguments_has(arguments, other) ||
           error_set(error, "--%s and --%s cannot be used together", one, other);
}
