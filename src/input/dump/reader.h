/* What the readers of every form of dump share: where packets and complaints go. */
#ifndef HDMICTS_INPUT_DUMP_READER_H
#define HDMICTS_INPUT_DUMP_READER_H

#include "base/paste.h"
#include "input/dump.h"

enum { PACKET_SIZE = PACKET_HEADER_SIZE + PACKET_BODY_SIZE, MAX_STRAYS = 32 };

struct reader {
    const char *name;
    const char *file; /* within the folder `name`, or NULL */
    struct snapshot *snapshot;
    struct error *error;
    struct run *run;             /* the latest */
    bool announced;              /* the text calls that run an InfoFrame */
    bool has_scraps;             /* the text is from a tool that prints other hex too */
    size_t found;                /* packets */
    size_t skipped;              /* cut ones */
    bool says_not_sent;          /* of some type */
    bool broken;                 /* `error` holds the cause */
    uint32_t strays[MAX_STRAYS]; /* lines of hex that is the size of a packet but is none */
    size_t stray_count;
    uint32_t no_words_until; /* the line up to which register words have been looked for in vain */
};

/* A form of text dump is false unless one starts on the cursor's line. If one does, it is read, and the
 * cursor is left on its last line. Each has a row in dump.c. */
typedef bool dump_form(struct cursor *cursor, struct reader *reader);
dump_form read_kernel_log, read_amlogic_config, read_amlogic_packets, note_amlogic_sections,
    read_rockchip_status, read_drm_info, read_drm_info_json, read_amlogic_bank, read_kms_blob,
    read_subpacket_rows, read_register_words, read_plain_rows, read_lookalike;

/* Reads one file, binary or text. */
void reader_read(struct reader *reader, const void *bytes, size_t size);

/* What came of all the files. */
enum dump_status reader_finish(struct reader *reader);

void reader_add(struct reader *reader, const struct snapshot_entry *entry);
void reader_not_sent(struct reader *reader, uint8_t type);
void reader_stray(struct reader *reader, uint32_t line);

/* Names a packet that cannot be judged. The others still are. */
void reader_skip(struct reader *reader, uint32_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Gives up on the whole dump. */
void reader_refuse(struct reader *reader, uint32_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* The type that a debugfs file of this name holds; 0 for any other name. */
uint8_t debugfs_file_type(const char *name, size_t length);

/* Adds the run's packets to the snapshot, and names what is cut. A run without a packet adds nothing. */
void read_run_packets(struct reader *reader);

/* Adds the bytes if they are a KMS HDR_OUTPUT_METADATA blob. Unless it is `named` so, they must look it. */
bool read_hdr_blob(struct reader *reader, const uint8_t *bytes, size_t size, uint32_t line, bool named);

/* An InfoFrame's header and several more bytes are on the line, in whatever notation. */
bool looks_like_packet(const char *line);

#endif
