/* Options' values as numbers, and the options that say how to read a file. */
#include "cli.h"

#include "base/bits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const double LEAST_RATE_HZ = 1e6, MOST_RATE_HZ = 1.2e9;

bool arguments_number(const struct arguments *arguments, const char *name, double least, double most,
                      double *value, struct error *error) {
    const char *text = arguments_value(arguments, name);
    if (!text)
        return true;
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end || !(number >= least && number <= most))
        return error_set(error, "--%s takes a number from %.10g to %.10g, not '%s'", name, least, most, text);
    *value = number;
    return true;
}

bool arguments_count(const struct arguments *arguments, const char *name, uint32_t least, uint32_t most,
                     uint32_t *value, struct error *error) {
    double number = *value;
    if (!arguments_number(arguments, name, least, most, &number, error) || number != (uint32_t)number)
        return error_set(error, "--%s takes a whole number from %u to %u, not '%s'", name, least, most,
                         arguments_value(arguments, name));
    *value = (uint32_t)number;
    return true;
}

/* What "M", "MHz" or "Mcsc" multiplies by; 0 if it is no unit. */
static double unit_scale(const char *unit) {
    static const struct {
        char prefix;
        double scale;
    } prefixes[] = {{'k', 1e3}, {'m', 1e6}, {'g', 1e9}};
    double scale = 1;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (tolower((unsigned char)*unit) == prefixes[i].prefix)
            scale = prefixes[i].scale;
    unit += scale > 1;
    return !*unit || strcasecmp(unit, "hz") == 0 || strcasecmp(unit, "csc") == 0 ? scale : 0;
}

bool arguments_rate(const struct arguments *arguments, const char *name, double *rate_hz,
                    struct error *error) {
    const char *text = arguments_value(arguments, name);
    if (!text)
        return true;
    char *unit;
    double rate = strtod(text, &unit);
    rate *= unit_scale(unit + strspn(unit, " "));
    if (!(rate > 0))
        return error_set(error, "--%s takes a character rate such as 594000000, 594M or 371.25MHz, not '%s'",
                         name, text);
    if (rate < LEAST_RATE_HZ)
        return error_set(error, "--%s %s is %.10g Hz, too slow for HDMI. For megahertz, write it like 594M",
                         name, text, rate);
    if (rate > MOST_RATE_HZ)
        return error_set(error,
                         "--%s %s is too fast for HDMI 2.0. Give the character rate, a tenth of one "
                         "lane's bit rate, such as 594M",
                         name, text);
    *rate_hz = rate;
    return true;
}

bool arguments_input(const struct arguments *arguments, struct input_options *options, struct error *error) {
    *options = (struct input_options){.vcd_clock = arguments_value(arguments, "vcd-clock"),
                                      .vcd_lanes = arguments_value(arguments, "vcd-lanes")};
    return arguments_rate(arguments, "rate", &options->rate_hz, error);
}
