// Whole lines of numbers as number_write spells them: single spaces between, and a line feed after.
#ifndef STIPPLE_BASE_NUMBER_LINE_H
#define STIPPLE_BASE_NUMBER_LINE_H

#include "base/number.h"

// Writes lines of `width` values, which is at least one. Needs NUMBER_SIZE bytes of room for each value, and returns
// the end of the text.
char *number_lines_write(char *to, const double *values, size_t width, size_t lines);

// Reads a line of just `count` numbers, from text that ends in NUMBER_PADDING zero bytes. Returns what follows its line
// feed, or NULL if it may be spelt in another way; read it number by number then.
const char *number_line_scan(const char *text, double *values, size_t count);

#endif
