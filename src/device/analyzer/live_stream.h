/* An analyzer's period stream, watched for every sign that it is not the whole truth. */
#ifndef HDMICTS_DEVICE_ANALYZER_LIVE_STREAM_H
#define HDMICTS_DEVICE_ANALYZER_LIVE_STREAM_H

#include "session.h"

/* The link must be locked. `session` must outlive the stream. */
struct stream *live_stream_start(struct session *session, struct error *error);

#endif
