/* The format, its depth, 3D structure and rate, and scrambling, against what the sink offers. */
#include "sink.h"

#include <math.h>
#include <stdio.h>

static const double RATE_TOLERANCE = 1.005;

/* What the packets and the timing agree on. A capture that holds a change of mode agrees on little. */
struct video {
    uint8_t vics[SUMMARY_MAX_VICS]; /* it is one of these */
    size_t vic_count;               /* 0 if it may be any */
    bool named;                     /* by a packet, which has been judged */
    int encoding;
    uint32_t bits_per_pixel; /* at least */
    bool frame_packed;
};

/* A status that gives the mode but not the packet leaves the VIC partly shown; it names the format still. */
static uint32_t vic_named_by(const struct distinct_packet *named) {
    const struct packet *packet = &named->packet;
    if (packet->header[0] == PACKET_AVI)
        return packet->header[1] < 2 ? 0 : packet_get(packet, packet->header[1] >= 3 ? AVI_VIC : AVI_VIC_V2);
    bool by_hdmi_vic =
        vsif_oui(packet) == OUI_HDMI && packet_get(packet, VSIF_FORMAT) == VSIF_FORMAT_HDMI_VIC;
    return by_hdmi_vic ? hdmi_vic_to_cta(packet_get(packet, VSIF_HDMI_VIC)) : 0;
}

static bool offers_format(const struct sink *sink, uint32_t vic) {
    const struct cta_format *format = cta_format(vic);
    return sink->formats[vic].offered ||
           (format && sink_offers_timing(sink, &format->timing, cta_field_rate_hz(format)));
}

static const char *listed_formats(const struct sink *sink, char words[DETAIL_SIZE]) {
    size_t used = (size_t)snprintf(words, DETAIL_SIZE, "a timing that it lists, or VIC");
    for (uint32_t vic = 1, count = 0; vic < COUNT_OF(sink->formats) && used < DETAIL_SIZE; vic++)
        if (sink->formats[vic].offered || sink->formats[vic].offered_420)
            used += (size_t)snprintf(words + used, DETAIL_SIZE - used, "%s %u", count++ ? "," : "", vic);
    if (used >= DETAIL_SIZE)
        (void)snprintf(words, DETAIL_SIZE, "one of the many formats that it lists");
    return words;
}

/* The format is one of `vics`. */
static void check_format(const struct comparison *comparison, const uint8_t *vics, size_t count, int encoding,
                         const struct distinct_packet *packet) {
    bool whole = false, in_420 = false;
    for (size_t i = 0; i < count; i++) {
        whole |= offers_format(comparison->sink, vics[i]);
        in_420 |= comparison->sink->formats[vics[i]].offered_420;
    }
    char name[FORMAT_NAME_SIZE], offered[DETAIL_SIZE];
    (void)cta_name(vics[0], name);
    if (!whole && !in_420)
        sink_note(comparison, SINK_FORMAT, packet, listed_formats(comparison->sink, offered), "%s (VIC %u)",
                  name, vics[0]);
    else if (encoding != ANY_ENCODING && !(encoding == ENCODING_YCBCR_420 ? in_420 : whole))
        sink_note(comparison, SINK_420, packet,
                  whole ? "this format in an encoding other than 4:2:0" : "this format in YCbCr 4:2:0",
                  "%s (VIC %u) in %s", name, vics[0], encoding_name((enum encoding)encoding));
}

/* ANY_ENCODING unless every AVI InfoFrame says the same. */
static int stated_encoding(const struct comparison *comparison) {
    const struct distinct_packet *avi = sink_next_packet(comparison, PACKET_AVI, NULL);
    int encoding = avi ? sink_encoding_of(avi) : ANY_ENCODING;
    for (; avi; avi = sink_next_packet(comparison, PACKET_AVI, avi))
        encoding = sink_encoding_of(avi) == encoding ? encoding : ANY_ENCODING;
    return encoding;
}

/* Judges each format that a packet names. Returns the VIC if they all name one, or else 0. */
static uint8_t check_named_formats(const struct comparison *comparison) {
    static const uint8_t types[] = {PACKET_AVI, PACKET_VSIF};
    uint8_t only = 0;
    bool several = false;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        for (const struct distinct_packet *packet = NULL;
             (packet = sink_next_packet(comparison, types[i], packet));) {
            uint8_t vic = (uint8_t)vic_named_by(packet);
            if (!vic)
                continue;
            check_format(comparison, &vic, 1,
                         types[i] == PACKET_AVI ? sink_encoding_of(packet) : ANY_ENCODING, packet);
            several |= only && only != vic;
            only = vic;
        }
    return several ? 0 : only;
}

static void check_420_at_all(const struct comparison *comparison) {
    for (size_t vic = 0; vic < COUNT_OF(comparison->sink->formats); vic++)
        if (comparison->sink->formats[vic].offered_420)
            return;
    for (const struct distinct_packet *avi = NULL; (avi = sink_next_packet(comparison, PACKET_AVI, avi));)
        if (sink_encoding_of(avi) == ENCODING_YCBCR_420 && !vic_named_by(avi))
            sink_note(comparison, SINK_420, avi, "no 4:2:0, as it offers no format in it", "YCbCr 4:2:0");
}

static struct video video_of_dump(const struct comparison *comparison, uint8_t vic) {
    struct video video = {{vic}, vic != 0, true, stated_encoding(comparison), 0, false};
    for (const struct distinct_packet *gcp = NULL; (gcp = sink_next_packet(comparison, PACKET_GCP, gcp));) {
        uint32_t depth =
            sink_sees(gcp, GCP_CD) ? gcp_cd_to_bits_per_pixel(packet_get(&gcp->packet, GCP_CD)) : 0;
        video.bits_per_pixel =
            depth && (!video.bits_per_pixel || depth < video.bits_per_pixel) ? depth : video.bits_per_pixel;
    }
    if (!video.bits_per_pixel || video.encoding == ENCODING_YCBCR_422)
        video.bits_per_pixel = 24;
    return video;
}

/* A poor copy of the format that the AVI InfoFrame names is left to the timing rules. */
static struct video video_of_stream(const struct comparison *comparison, uint8_t vic) {
    const struct summary *summary = comparison->summary;
    const struct format_match *match = &summary->match;
    struct video video = {.encoding = stated_encoding(comparison),
                          .bits_per_pixel = summary->has_field_timing ? summary->bits_per_pixel : 24,
                          .frame_packed =
                              match->same_totals && match->mode.structure == STRUCTURE_FRAME_PACKING};
    if (!summary->has_field_timing)
        return video;
    if (!sink_next_packet(comparison, PACKET_AVI, NULL) && match->same_totals &&
        match->mode.bits_per_pixel != 48)
        video.encoding = (int)match->mode.encoding;
    for (size_t i = 0; i < summary->vic_count; i++) {
        video.vics[i] = summary->vics[i];
        video.named |= match->same_size && summary->vics[i] == vic;
    }
    video.vic_count = video.named ? 1 : match->same_totals ? summary->vic_count : 0;
    video.vics[0] = video.named ? vic : video.vics[0];
    return video;
}

static void check_measured_format(const struct comparison *comparison, const struct video *video) {
    const struct summary *summary = comparison->summary;
    const struct timing *timing = &summary->timing;
    char name[FORMAT_NAME_SIZE], offered[DETAIL_SIZE];
    if (video->named || !summary->has_field_timing || !timing->h_total || !timing->v_total)
        return;
    double field_hz = summary->character_rate_hz * 24 / summary->bits_per_pixel / timing->h_total /
                      timing->v_total * (timing->interlaced ? 2 : 1);
    if (video->vic_count)
        check_format(comparison, video->vics, video->vic_count, video->encoding, NULL);
    else if (!comparison->sink->more_timings && !sink_offers_timing(comparison->sink, timing, field_hz))
        sink_note(comparison, SINK_FORMAT, NULL, listed_formats(comparison->sink, offered), "%s",
                  summary_signal_name(summary, name));
}

static void check_depth(const struct comparison *comparison, int encoding, uint32_t depth,
                        const struct distinct_packet *gcp) {
    static const char *const names[] = {"30", "36", "48"};
    uint32_t depths = 0;
    for (int other = ENCODING_RGB; other <= ENCODING_YCBCR_420; other++)
        for (uint32_t i = 0; i < COUNT_OF(names) && (encoding == ANY_ENCODING || encoding == other); i++)
            depths |= (uint32_t)sink_allows_depth(comparison->sink, (enum encoding)other,
                                                  gcp_cd_to_bits_per_pixel(5 + i))
                      << i;
    char offered[DETAIL_SIZE];
    /* 4:2:2 is never packed, whatever a GCP says. */
    if (depth <= 24 || encoding == ENCODING_YCBCR_422 || depths >> (gcp_bits_per_pixel_to_cd(depth) - 5) & 1)
        return;
    sink_note(comparison, SINK_DEPTH, gcp,
              sink_offer_words(offered, "the bits per pixel that it offers: 24, ", depths, names,
                               COUNT_OF(names), "24 bits per pixel"),
              "%u bits per pixel%s%s", depth, encoding == ANY_ENCODING ? "" : " in ",
              encoding == ANY_ENCODING ? "" : encoding_name((enum encoding)encoding));
}

static void check_structure(const struct comparison *comparison, const struct video *video, uint32_t code,
                            const struct distinct_packet *packet) {
    static const char *const names[16] = {"frame packing",       "field alternative", "line alternative",
                                          "side-by-side (full)", "L + depth",         "L + depth + graphics",
                                          "top-and-bottom",      "3D_Structure 7",    "side-by-side (half)"};
    const struct sink *sink = comparison->sink;
    uint32_t codes = 0;
    for (size_t i = 0; i < (video->vic_count ? video->vic_count : COUNT_OF(sink->formats)); i++)
        codes |= sink->formats[video->vic_count ? video->vics[i] : i].codes_3d;
    char offered[DETAIL_SIZE];
    if (names[code] && !(codes >> code & 1))
        sink_note(comparison, SINK_3D, packet,
                  sink_offer_words(offered, "what it offers for the format: 2D, ", codes, names,
                                   VSIF_3D_SIDE_BY_SIDE_HALF + 1, "2D"),
                  "%s", names[code]);
}

static void check_3d(const struct comparison *comparison, struct video *video) {
    bool announced = false;
    for (const struct distinct_packet *vsif = NULL;
         (vsif = sink_next_packet(comparison, PACKET_VSIF, vsif));) {
        const struct packet *packet = &vsif->packet;
        bool forum = vsif_oui(packet) == OUI_HDMI_FORUM && packet_get(packet, HF_VSIF_3D_VALID);
        struct packet_field field = forum ? HF_VSIF_3D_STRUCTURE : VSIF_3D_STRUCTURE;
        if (!sink_sees(vsif, field) ||
            (!forum && (vsif_oui(packet) != OUI_HDMI || packet_get(packet, VSIF_FORMAT) != VSIF_FORMAT_3D)))
            continue;
        check_structure(comparison, video, packet_get(packet, field), vsif);
        announced |= packet_get(packet, field) == VSIF_3D_FRAME_PACKING;
    }
    if (video->frame_packed && !announced)
        check_structure(comparison, video, VSIF_3D_FRAME_PACKING, NULL);
    video->frame_packed |= announced && comparison->summary->is_snapshot;
}

/* The least and the most that the rate can be. */
static void bound_rate(const struct summary *summary, const struct video *video, double *least_hz,
                       double *most_hz) {
    *least_hz = *most_hz = summary->character_rate_hz;
    for (size_t i = 0; i < video->vic_count && summary->character_rate_hz <= 0; i++) {
        if (!cta_format(video->vics[i]))
            continue;
        bool halved = video->encoding == ANY_ENCODING ? cta_allows_420(video->vics[i])
                                                      : video->encoding == ENCODING_YCBCR_420;
        struct video_mode mode = {video->vics[i], (uint8_t)video->bits_per_pixel,
                                  halved ? ENCODING_YCBCR_420 : ENCODING_RGB,
                                  video->frame_packed ? STRUCTURE_FRAME_PACKING : STRUCTURE_2D};
        double rate_hz = mode_character_rate_hz(&mode);
        *least_hz = *least_hz > 0 ? fmin(*least_hz, rate_hz) : rate_hz;
        *most_hz = fmax(*most_hz, halved && video->encoding == ANY_ENCODING ? 2 * rate_hz : rate_hz);
    }
}

/* A sink that states no rate is held only to the 340 Mcsc that needs the HDMI Forum's block. */
static void check_link(const struct comparison *comparison, const struct video *video) {
    const struct summary *summary = comparison->summary;
    const struct sink *sink = comparison->sink;
    double least_hz, most_hz,
        limit_hz = sink->rate_stated ? sink->max_character_rate_hz : SCRAMBLING_ABOVE_HZ;
    char offered[DETAIL_SIZE];
    bound_rate(summary, video, &least_hz, &most_hz);
    (void)snprintf(offered, sizeof offered, "at most %g Mcsc", limit_hz / 1e6);
    if (least_hz > limit_hz * RATE_TOLERANCE)
        sink_note(comparison, SINK_RATE, NULL, offered, "%.5g Mcsc%s", least_hz / 1e6,
                  summary->character_rate_hz > 0 ? "" : ", going by the format");
    else if (!sink->scdc && (summary->scrambled || least_hz > SCRAMBLING_ABOVE_HZ * RATE_TOLERANCE))
        sink_note(comparison, SINK_SCRAMBLING, NULL, "no scrambling, as it has no SCDC", "%s",
                  summary->scrambled ? "a scrambled signal"
                                     : "a rate above 340 Mcsc, which needs scrambling");
    else if (summary->scrambled && !sink->scrambling_below_340 && most_hz > 0 &&
             most_hz <= SCRAMBLING_ABOVE_HZ && (summary->character_rate_hz > 0 || !summary->sync_losses))
        sink_note(comparison, SINK_SCRAMBLING, NULL,
                  "scrambling only above 340 Mcsc, as LTE_340Mcsc_scramble is 0", "scrambling at %.5g Mcsc",
                  most_hz / 1e6);
}

void sink_check_video(const struct comparison *comparison) {
    uint8_t vic = check_named_formats(comparison);
    bool is_dump = comparison->summary->is_snapshot;
    struct video video = is_dump ? video_of_dump(comparison, vic) : video_of_stream(comparison, vic);
    check_measured_format(comparison, &video);
    check_420_at_all(comparison);
    if (!is_dump)
        check_depth(comparison, video.encoding, video.bits_per_pixel, NULL);
    for (const struct distinct_packet *gcp = NULL;
         is_dump && (gcp = sink_next_packet(comparison, PACKET_GCP, gcp));)
        if (sink_sees(gcp, GCP_CD))
            check_depth(comparison, video.encoding,
                        gcp_cd_to_bits_per_pixel(packet_get(&gcp->packet, GCP_CD)), gcp);
    check_3d(comparison, &video);
    check_link(comparison, &video);
}
