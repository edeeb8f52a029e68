/* Whether an EDID that we did not build still puts to a source the question that an iteration asks. */
#ifndef HDMICTS_EDID_SUITABILITY_H
#define HDMICTS_EDID_SUITABILITY_H

#include "edid/edid.h"

/* False with what it lacks, or offers and must not. It may offer more of anything else. */
bool edid_suits(const struct edid *edid, const struct edid_request *request, const struct video_mode *mode,
                struct error *error);

#endif
