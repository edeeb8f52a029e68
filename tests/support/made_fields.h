/* Made-up fields, taken straight to the packet rules, so that a test can set any figure and no decoder runs.
 */
#ifndef HDMICTS_TESTS_MADE_FIELDS_H
#define HDMICTS_TESTS_MADE_FIELDS_H

#include "support/packet_streams.h"

#define MODE(...) (&(const struct video_mode)__VA_ARGS__)

extern struct field made_field; /* the next one; a test may change it */
extern struct findings made_findings;

/* `rate` is a multiple of the mode's own; 0 for unknown. */
void made_begin(const struct video_mode *mode, double rate);
void made_set_mode(const struct video_mode *mode);
struct seen_packet *made_add(struct packet packet, uint64_t delay); /* characters into the next field */

/* Sends `count` fields, each with these packets too, unless NULL. */
void made_send(uint32_t count, const char *one, const char *other);

/* Both end the stream. The first returns NULL if there is no such finding, and the second fails. */
const struct finding *made_finish(const char *id);
const struct finding *made_needed(const char *id);

#endif
