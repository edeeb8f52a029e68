/* The page of `check`: one capture's findings, picture, map, timing, sound and packets. */
#include "../capture_outcome.h"
#include "../media_words.h"
#include "html.h"

#include <string.h>

static const char *name_of(const struct capture_result *capture) {
    const char *slash = strrchr(capture->file, '/');
    return slash && slash[1] ? slash + 1 : capture->file;
}

static struct phrase result_words(const struct capture_result *capture) {
    enum verdict verdict = capture_verdict(capture);
    if (verdict == VERDICT_FAIL)
        return count_words(findings_not_ignored(&capture->seen.findings), "finding");
    return phrase_of(verdict == VERDICT_ERROR ? "cannot judge" : "no findings");
}

static void header(struct text *out, const struct capture_result *capture) {
    struct error note;
    markup(out,
           "<header>\n<p class=\"faint\">General HDMI rules</p>\n<h1><span class=\"verdict %s\">%s</span> "
           "%s</h1>\n",
           verdict_name(capture_verdict(capture)), result_words(capture).text, name_of(capture));
    if (capture->simulated)
        html_notice(out, "SIMULATED", SIMULATED_NOTICE);
    if (capture->trouble.message[0])
        html_notice(out, "INCOMPLETE", capture->trouble.message);
    if (capture->seen.doubt[0])
        html_notice(out, "IN DOUBT", capture->seen.doubt);
    text_puts(out, "<dl>\n");
    html_fact(out, "File", capture->file);
    html_fact(out, "Kind", capture->kind);
    html_fact(out, "Wires", capture->signals);
    html_signal_facts(out, &capture->seen.summary);
    for (const char *notes = capture->notes; notes_next(&notes, &note);)
        html_fact(out, "Note", note.message);
    struct blind_spots spots = blind_spots_of(capture);
    for (size_t i = 0; i < spots.count; i++)
        html_fact(out, "Not checked", spots.list[i]);
    text_puts(out, "</dl>\n</header>\n");
}

static void index_of_findings(struct text *out, const struct capture_result *capture) {
    const struct findings *findings = &capture->seen.findings;
    text_puts(out, "<table class=\"index\">\n");
    for (const struct finding *finding = findings->list; finding < findings->list + findings->count;
         finding++) {
        text_puts(out, "<tr><td class=\"id\">");
        html_pin(out, capture->media.exhibit, finding->rule->id);
        markup(
            out,
            "<a href=\"#%s\"><code>%s</code></a></td><td>%s%s</td><td class=\"tight count\">%s</td></tr>\n",
            finding->rule->id, finding->rule->id, finding->ignored ? "(ignored) " : "",
            finding->rule->message, count_words(finding->count, "time").text);
    }
    text_puts(out, "</table>\n");
}

static void picture(struct text *out, const struct capture_media *media) {
    text_puts(out, "<section class=\"whole\">\n<h2>Picture</h2>\n");
    if (media->picture.size) {
        text_puts(out, "<figure><img alt=\"The picture on the link\" src=\"");
        html_png_address(out, media->picture.data, media->picture.size);
        markup(out, "\">\n<figcaption>From %s.%s</figcaption></figure>\n", frame_words(&media->frame).text,
               media->frame.width > PAGE_PICTURE_WIDTH ? " Reduced here; decode --picture gives every pixel."
                                                       : "");
    } else {
        markup(out, "<p>None, because %s.</p>\n", media->no_picture.message);
    }
    text_puts(out, "</section>\n");
}

static void card(struct text *out, const struct packet_description *description) {
    markup(out, "<div class=\"packet\"><strong>%s</strong>\n<dl>\n", description->title);
    for (size_t i = 0; i < description->row_count; i++)
        html_fact(out, description->rows[i].name, description->rows[i].value);
    text_puts(out, "</dl></div>\n");
}

static void sound(struct text *out, const struct capture_media *media) {
    struct packet_description description;
    text_puts(out, "<h4>Sound</h4>\n<div class=\"packets\">\n");
    sound_describe(media, &description);
    card(out, &description);
    if (media->sound.has_status) {
        status_describe(&media->sound.status, &description);
        card(out, &description);
    }
    text_puts(out, "</div>\n");
}

void report_check_html(const struct capture_result *capture, struct text *out) {
    const struct summary *summary = &capture->seen.summary;
    const struct findings *findings = &capture->seen.findings;
    const struct capture_media *media = &capture->media;
    html_head(out, result_words(capture).text, name_of(capture), capture->simulated);
    header(out, capture);
    if (findings->count)
        index_of_findings(out, capture);
    if (!summary->is_snapshot)
        picture(out, media);
    html_map(out, "h2", media->exhibit);
    if (findings->count)
        text_puts(out, "<h2>Findings</h2>\n");
    html_strip_key(out, media->exhibit);
    for (size_t i = 0; i < findings->count; i++) {
        markup(out, "<div id=\"%s\">", findings->list[i].rule->id);
        html_finding(out, &findings->list[i], media->exhibit);
        text_puts(out, "</div>\n");
    }
    if (!capture_no_signal(capture)) {
        text_puts(out, "<h2>What was sent</h2>\n");
        html_timeline(out, summary, NULL);
        html_timing(out, summary, &(struct video_mode){0});
        if (media->sound.frames)
            sound(out, media);
        html_packets(out, summary);
    }
    html_foot(out);
}
