/* What a run's page and a capture's have in common. */
#include "html.h"

void html_head(struct text *out, const char *result, const char *subject, bool simulated) {
    text_puts(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<meta http-equiv=\"Content-Security-Policy\" "
                   "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n");
    markup(out, "<title>%s%s: %s</title>\n", simulated ? "Simulated " : "", result, subject);
    html_style(out, simulated);
    text_puts(out, "</head>\n<body>\n");
}

void html_foot(struct text *out) {
    markup(out, "<footer>hdmicts %s. %s</footer>\n</body>\n</html>\n", HDMICTS_VERSION,
           PRE_COMPLIANCE_NOTICE);
}

void html_notice(struct text *out, const char *label, const char *message) {
    markup(out, "<p class=\"notice\"><strong>%s</strong> %s</p>\n", label, message);
}

void html_fact(struct text *out, const char *name, const char *value) {
    if (value[0])
        markup(out, "<dt>%s</dt><dd>%s</dd>\n", name, value);
}

void html_breach(struct text *out, const char *expected, const char *observed, uint64_t count,
                 struct place first) {
    html_fact(out, "Expected", expected);
    html_fact(out, "Observed", observed);
    if (count)
        html_fact(out, "Seen", occurrence_words(count, first).text);
}

void html_finding(struct text *out, const struct finding *finding, const struct exhibit *exhibit) {
    text_puts(out, "<div class=\"finding\"><p>");
    html_pin(out, exhibit, finding->rule->id);
    markup(out, "<code>%s</code>%s %s</p>\n<dl>\n", finding->rule->id, finding->ignored ? " (ignored)" : "",
           finding->rule->message);
    html_breach(out, finding->expected, finding->observed, finding->count, finding->first);
    html_fact(out, "Source", finding->rule->source);
    text_puts(out, "</dl>\n");
    html_strip(out, exhibit, finding->rule->id, finding->expected);
    text_puts(out, "</div>\n");
}

void html_png_address(struct text *out, const void *png, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint8_t *bytes = png;
    text_puts(out, "data:image/png;base64,");
    for (size_t at = 0; at < size; at += 3) {
        char four[] = "====";
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4 && at + i <= size; i++)
            four[i] = digits[bits >> (18 - 6 * i) & 63];
        text_append(out, four, 4);
    }
}
