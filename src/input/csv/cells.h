/* The lines of a CSV file, their cells, and the numbers in them. */
#ifndef HDMICTS_INPUT_CSV_CELLS_H
#define HDMICTS_INPUT_CSV_CELLS_H

#include "../wave/signals.h"

enum radix { RADIX_UNSAID, RADIX_BINARY, RADIX_OCTAL, RADIX_DECIMAL, RADIX_HEX, RADIX_OTHER };

/* Takes the first line off `text`, and gives it without its end. `*whole` says that it had one. */
struct byte_span csv_take_line(struct byte_span *text, bool *whole);

/* Takes the first cell off `line`, whose data is NULL once the last is gone. Spaces and quotes are left out.
 */
struct byte_span csv_take_cell(struct byte_span *line, uint8_t separator);

uint8_t csv_separator_of(struct byte_span line);
size_t csv_count_cells(struct byte_span line, uint8_t separator); /* up to the last that is not empty */
bool cell_has(struct byte_span cell, const char *word);           /* in either case */
enum radix radix_named(struct byte_span cell);

/* VALUE_DAMAGED if it is no value of that width. RADIX_UNSAID takes a digit for each bit as binary, else hex.
 */
struct value cell_value(struct byte_span cell, enum radix radix, uint32_t width);
bool cell_real(struct byte_span cell, double *value);

#endif
