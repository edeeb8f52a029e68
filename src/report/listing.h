/* The list of every packet. In JSON it opens the document, since all else is known only at the end. */
#ifndef HDMICTS_REPORT_LISTING_H
#define HDMICTS_REPORT_LISTING_H

#include "report/capture.h"

/* Closes the list, goes on with the members of the printed `object`, and frees that. */
void listing_end_json(const struct packet_listing *listing, struct text *object, struct text *out);

#endif
