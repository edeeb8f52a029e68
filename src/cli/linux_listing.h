/* The part of `hdmicts devices` that lists Linux's HDMI outputs and receivers. */
#ifndef HDMICTS_CLI_LINUX_LISTING_H
#define HDMICTS_CLI_LINUX_LISTING_H

#include "base/text.h"

#include <cJSON.h>

size_t linux_listing_text(struct text *out); /* returns how many there are */
void linux_listing_json(cJSON *root);

#endif
